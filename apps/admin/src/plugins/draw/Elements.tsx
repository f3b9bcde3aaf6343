import { Trans, useLingui } from "@lingui/react/macro";
import { Plus } from "lucide-react";
import { type FocusEvent, useState } from "react";
import { RowTools } from "~/fields/RowTools";
import { asFields, asList, type Fields, same } from "~/lib/json";
import { Button } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Note } from "../Guard";
import { type Element, initialValues, type Input, isInput, isShown, type Press } from "../kit/elements";
import type { Unreadable } from "../kit/lenient";
import { useView } from "./context";
import { Control, type InputProps, Legend } from "./inputs";
import { DownloadButton, LinkButton } from "./links";

export function Unread({ claimed }: Unreadable) {
  return <Note><Trans>This part of the plugin cannot be shown.</Trans> <bdi className="font-mono">{claimed}</bdi></Note>;
}

function PressButton({ press: { id, label, look, value, confirm }, blockId }: { press: Press; blockId?: string }) {
  const { t } = useLingui();
  const { act } = useView();
  const [phase, setPhase] = useState<"asking" | "busy">();
  const rest = () => setPhase(undefined);
  function send() {
    setPhase("busy");
    void act({ type: "block_action", action_id: id, block_id: blockId, value }).then(rest);
  }
  return (
    <>
      <Button look={look} busy={phase === "busy"} className="max-w-full justify-self-start" onClick={confirm ? () => setPhase("asking") : send}><bdi>{label}</bdi></Button>
      {confirm && phase === "asking" && (
        <Dialog title={confirm.title || label} onClose={rest}>
          <p className="wrap-anywhere"><bdi>{confirm.text}</bdi></p>
          <div className="flex flex-wrap justify-end gap-2">
            <Button onClick={rest}>{confirm.deny || t`Cancel`}</Button>
            <Button look={confirm.danger ? "danger" : "primary"} onClick={send}>{confirm.confirm || label}</Button>
          </div>
        </Dialog>
      )}
    </>
  );
}

function Fixed({ element, blockId }: { element: Exclude<Element, Input>; blockId?: string }) {
  if (element.type === "link") return <LinkButton link={element} />;
  if (element.type === "download") return <DownloadButton download={element} />;
  return element.type === "button" ? <PressButton press={element} blockId={blockId} /> : <Unread {...element} />;
}

const keyOf = (element: Element, index: number) => `${index} ${element.type === "unreadable" ? "" : element.id}`;

/** Elements outside a form, each of which sends for itself. */
export function Actions({ elements, blockId }: { elements: Element[]; blockId?: string }) {
  return (
    <div className="flex max-w-full flex-wrap items-end gap-x-2 gap-y-3 empty:hidden">
      {elements.map((element, index) => (isInput(element) ? <LoneInput key={keyOf(element, index)} input={element} blockId={blockId} /> : <Fixed key={keyOf(element, index)} element={element} blockId={blockId} />))}
    </div>
  );
}

/** A choice is sent at once, and what is typed on Enter or on leaving it. */
function LoneInput({ input, blockId }: { input: Input; blockId?: string }) {
  const { act } = useView();
  const initial = initialValues([input])[input.id];
  const [edit, setEdit] = useState<{ over: unknown; value: unknown; isSent: boolean }>();
  if (edit && !same(edit.over, initial)) setEdit(undefined);
  const isTyped = input.type.endsWith("_input") || input.type === "repeater";

  function send(value: unknown) {
    setEdit({ over: initial, value, isSent: true });
    if (input.type !== "secret_input" || value) void act({ type: "block_action", action_id: input.id, block_id: blockId, value });
  }
  function finish(within: HTMLElement) {
    if (edit && !edit.isSent && !within.querySelector(":invalid")) send(edit.value);
  }
  return (
    <div
      role="presentation"
      className={`me-2 max-w-full ${input.type === "repeater" ? "w-full" : ""}`}
      onBlur={({ currentTarget, relatedTarget }: FocusEvent<HTMLElement>) => currentTarget.contains(relatedTarget) || finish(currentTarget)}
      onKeyDown={({ key, target, currentTarget, nativeEvent }) => key === "Enter" && !nativeEvent.isComposing && target instanceof HTMLInputElement && finish(currentTarget)}
    >
      <AnyInput input={input} value={edit ? edit.value : initial} onChange={isTyped ? (value) => setEdit({ over: initial, value, isSent: false }) : send} />
    </div>
  );
}

/** The fields of a form, or of a repeater's row. */
export function FieldList({ elements, blockId, values, onChange }: { elements: Element[]; blockId?: string; values: Fields; onChange: (name: string, value: unknown) => void }) {
  return elements.map((element, index) => {
    if (!isShown(element, values)) return null;
    const key = keyOf(element, index);
    return isInput(element) ? <AnyInput key={key} input={element} value={values[element.id]} onChange={(value) => onChange(element.id, value)} /> : <Fixed key={key} element={element} blockId={blockId} />;
  });
}

const AnyInput = (props: InputProps) => (props.input.type === "repeater" ? <Repeater {...props} /> : <Control {...props} />);

function Repeater({ input, value, onChange }: InputProps) {
  const { t } = useLingui();
  const rows = asList(value).map(asFields);
  const { fields, min = 0, max = Infinity } = input;
  const kind = input.itemLabel || t`Row`;
  return (
    <Legend input={input}>
      {rows.map((row, index) => {
        const name = `${kind} ${index + 1}`;
        return (
          <div key={index} role="group" aria-label={name} className="mb-2 grid grid-cols-1 gap-3 rounded-lg border px-4 pt-1.5 pb-4">
            <div className="-me-2.5 flex min-h-8 items-center text-small font-medium text-soft">
              <bdi>{name}</bdi>
              <RowTools rows={rows} index={index} name={name} least={min} onChange={onChange} />
            </div>
            <FieldList elements={fields} values={row} onChange={(part, next) => onChange(rows.with(index, { ...row, [part]: next }))} />
          </div>
        );
      })}
      <Button className="max-w-full justify-self-start" disabled={rows.length >= max} onClick={() => onChange([...rows, initialValues(fields)])}><Plus /><Trans>Add: {kind}</Trans></Button>
    </Legend>
  );
}
