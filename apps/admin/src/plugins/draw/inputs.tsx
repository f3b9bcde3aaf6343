import { Trans, useLingui } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { lazyRouteComponent as lazy } from "@tanstack/react-router";
import { Images, X } from "lucide-react";
import { type ReactNode, Suspense, useId, useState } from "react";
import { useCapability } from "~/api/capabilities";
import { useTyped } from "~/fields/useTyped";
import { asFields, asList, asText } from "~/lib/json";
import { IconButton } from "~/ui/Button";
import { Checkbox, Labelled, Select, TextField } from "~/ui/Field";
import { type Input, type Option, readOptions } from "../kit/elements";
import { Budget, numberOf, textOf } from "../kit/lenient";
import { callPlugin } from "../useConversation";
import { useView } from "./context";

const MediaPicker = lazy(() => import("~/media/MediaPicker"), "MediaPicker");
const Combo = lazy(() => import("./Combo"), "Combo");

export interface InputProps {
  input: Input;
  value: unknown;
  onChange: (value: unknown) => void;
}

/** Any input but a repeater. */
export function Control(props: InputProps) {
  const { t } = useLingui();
  const { input: { type, label, description: hint, placeholder, multiline, hasValue }, value, onChange } = props;
  const text = { value: textOf(value), placeholder, dir: value ? "auto" : undefined, onChange: (event: { target: { value: string } }) => onChange(event.target.value) };
  switch (type) {
    case "number_input": return <Figure {...props} />;
    case "select": return <Dropdown {...props} />;
    case "combobox": return <Suspense><Combo {...props} /></Suspense>;
    case "checkbox": case "radio": return <Choices {...props} />;
    case "media_picker": return <MediaAddress {...props} />;
    case "date_input": return <TextField type="date" label={label} hint={hint} {...text} value={text.value.slice(0, 10)} className="control max-w-56" />;
    case "toggle":
      return <Checkbox role="switch" checked={value === true} onChange={(event) => onChange(event.target.checked)}><bdi>{label}</bdi>{hint && <span className="block text-small text-soft"><bdi>{hint}</bdi></span>}</Checkbox>;
    case "secret_input":
      return <TextField type="password" autoComplete="new-password" label={label} hint={hasValue ? t`It is set. Type to replace it.` : hint} {...text} placeholder={hasValue ? "••••••••" : placeholder} onChange={(event) => onChange(event.target.value || undefined)} />;
    default:
      return <Labelled label={label} hint={hint}>{(tie) => (multiline ? <textarea className="control field-sizing-content min-h-20" {...tie} {...text} /> : <input className="control" {...tie} {...text} />)}</Labelled>;
  }
}

function Figure({ input: { label, description, placeholder, min, max }, value, onChange }: InputProps) {
  const typed = useTyped(value, onChange, textOf, numberOf);
  return <TextField type="number" step="any" dir="ltr" className="control max-w-56 tabular-nums" label={label} hint={description} placeholder={placeholder} min={min} max={max} {...typed} />;
}

/** A select's options, from its route if it has one. Its own stand in for those until they come. */
function useOptions({ options, optionsRoute: route }: Input): { options: Option[]; failed: boolean } {
  const { pluginId } = useView().place;
  const { data, isError } = useQuery({
    queryKey: ["plugin-options", pluginId, route],
    queryFn: async () => readOptions(asFields(await callPlugin(pluginId, route ?? "", {})).items, new Budget()),
    enabled: route !== undefined,
  });
  return { options: data ?? options, failed: isError };
}

function Dropdown({ input, value, onChange }: InputProps) {
  const { options, failed } = useOptions(input);
  const chosen = textOf(value);
  return (
    <Labelled label={input.label} hint={failed ? <Trans>The choices could not be loaded.</Trans> : input.description}>
      {(tie) => (
        <Select {...tie} value={chosen} onChange={(event) => onChange(event.target.value)}>
          {!options.some((option) => option.value === chosen) && <option value={chosen}>{chosen || input.placeholder}</option>}
          {options.map((option, index) => <option key={index} value={option.value}>{option.label}</option>)}
        </Select>
      )}
    </Labelled>
  );
}

export function Legend({ input, children }: { input: Input; children: ReactNode }) {
  return (
    <fieldset className="grid min-w-0 grid-cols-1">
      <legend className="mb-1 text-small font-medium"><bdi>{input.label}</bdi></legend>
      {children}
    </fieldset>
  );
}

function Choices({ input, value, onChange }: InputProps) {
  const name = useId();
  const isRadio = input.type === "radio";
  const chosen = isRadio ? [value] : asList(value);
  const toggled = (choice: string) => (chosen.includes(choice) ? chosen.filter((other) => other !== choice) : [...chosen, choice]);
  return (
    <Legend input={input}>
      {input.options.map(({ value: choice, label }, index) => (
        <Checkbox key={index} type={input.type} name={name} checked={chosen.includes(choice)} onChange={() => onChange(isRadio ? choice : toggled(choice))}><bdi>{label}</bdi></Checkbox>
      ))}
    </Legend>
  );
}

function MediaAddress({ input, value, onChange }: InputProps) {
  const { t } = useLingui();
  const [picking, setPicking] = useState(false);
  const hasMedia = useCapability("media");
  const address = asText(value);
  const name = input.label;
  return (
    <Labelled label={name} hint={input.description}>
      {(tie) => (
        <div className="flex items-center gap-1">
          <input readOnly dir="ltr" className="control" {...tie} value={address} placeholder={input.placeholder} />
          {hasMedia && <IconButton icon={Images} look="plain" className="size-9" label={t`Choose from the library`} onClick={() => setPicking(true)} />}
          {address && <IconButton icon={X} label={t`Remove ${name}`} onClick={() => onChange("")} />}
          <Suspense>{picking && <MediaPicker types={[input.mimeType]} onPick={({ url }) => onChange(url)} onClose={() => setPicking(false)} />}</Suspense>
        </div>
      )}
    </Labelled>
  );
}
