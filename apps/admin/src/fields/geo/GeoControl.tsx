import { useLingui } from "@lingui/react/macro";
import type { ClipboardEvent } from "react";
import { asFields, type Fields } from "~/lib/json";
import { Labelled } from "~/ui/Field";
import { Group } from "../Group";
import { NumberInput } from "../number/NumberControl";
import type { ControlProps } from "../types";

export function GeoControl({ tie, value, onChange, readOnly }: ControlProps) {
  const { t } = useLingui();
  const place = asFields(value);
  function change(part: Fields) {
    const next = { ...place, ...part };
    onChange((next.lat ?? next.lng ?? null) === null ? null : next);
  }
  // Maps copy a place as "52.52, 13.40".
  function paste(event: ClipboardEvent) {
    const [, lat, lng] = /^\s*(-?\d+\.\d+)\s*,\s*(-?\d+\.\d+)\s*$/.exec(event.clipboardData.getData("text")) ?? [];
    if (!lat || readOnly) return;
    event.preventDefault();
    change({ lat: Number(lat), lng: Number(lng) });
  }
  return (
    <Group tie={tie} className="grid max-w-md grid-cols-2 gap-3 text-soft">
      {Object.entries({ lat: t`Latitude`, lng: t`Longitude` }).map(([name, label]) => (
        <Labelled key={name} label={label}>{(own) => <NumberInput {...own} value={place[name]} onChange={(next) => change({ [name]: next })} onPaste={paste} readOnly={readOnly} />}</Labelled>
      ))}
    </Group>
  );
}
