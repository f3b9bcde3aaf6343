import { useLingui } from "@lingui/react/macro";
import { asFields, asText } from "~/lib/json";
import { FileControl } from "../file/FileControl";
import type { ControlProps } from "../types";

export function ImageControl(props: ControlProps) {
  const { t } = useLingui();
  const { value, onChange, readOnly } = props;
  // In a repeater's row it may be a bare id.
  const image = typeof value === "string" ? { id: value } : asFields(value);
  return (
    <FileControl
      {...props}
      more={(item) => (
        <input
          aria-label={t`Alternative text`}
          placeholder={t`Describe it for somebody who cannot see it.`}
          className="control"
          dir="auto"
          readOnly={readOnly}
          value={asText(image.alt ?? item?.alt)}
          onChange={(event) => onChange({ ...image, alt: event.target.value })}
        />
      )}
    />
  );
}
