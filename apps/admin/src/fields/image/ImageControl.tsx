import { useLingui } from "@lingui/react/macro";
import { SuggestAltText } from "~/ai/controls";
import { asFields, asText } from "~/lib/json";
import { FileControl } from "../file/FileControl";
import type { ControlProps } from "../types";

export function ImageControl(props: ControlProps) {
  const { t } = useLingui();
  const { value, onChange, readOnly, locale } = props;
  // In a repeater's row it may be a bare id.
  const image = typeof value === "string" ? { id: value } : asFields(value);
  return (
    <FileControl
      {...props}
      more={(item) => (
        <div className="flex items-center gap-1">
          <input
            aria-label={t`Alternative text`}
            placeholder={t`Describe it for somebody who cannot see it.`}
            className="control"
            dir="auto"
            readOnly={readOnly}
            value={asText(image.alt ?? item?.alt)}
            onChange={(event) => onChange({ ...image, alt: event.target.value })}
          />
          {!readOnly && <SuggestAltText item={item} locale={locale} value={asText(image.alt)} onChange={(alt) => onChange({ ...image, alt })} />}
        </div>
      )}
    />
  );
}
