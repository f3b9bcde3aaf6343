import type { ReactNode } from "react";
import type { Issue } from "~/api/errors";
import type { Field } from "~/api/types";
import type { SharedField } from "~/editor/session/company";

export interface FieldProps {
  field: Field;
  /** Whatever is stored. A control shows what it understands of that, and changes it only when it is used. */
  value: unknown;
  onChange: (value: unknown) => void;
  /** Where the value is in its entry. */
  path: string;
  /** Those at that path, and within it. */
  issues: Issue[];
  readOnly: boolean;
  /** The language of the content. */
  locale: string;
  /** Set while the field is edited together with others. */
  shared?: SharedField;
  /** Who else is in it, to show beside its label. */
  visitors?: ReactNode;
}

export interface ControlProps extends FieldProps {
  /** The attributes that tie a control to its label and its errors. */
  tie: { id: string; "aria-labelledby": string; "aria-describedby": string; "aria-invalid"?: true; "aria-required"?: true };
}
