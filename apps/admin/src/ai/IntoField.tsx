import { useLingui } from "@lingui/react/macro";
import { useState } from "react";
import { listen, type Listening } from "~/api/client";
import { ApiError } from "~/api/errors";
import { useSession } from "~/editor/context";
import { usePanelLabels } from "~/editor/panel/labels";
import { keyOf } from "~/editor/session/values";
import { asText } from "~/lib/json";
import { Labelled, Select } from "~/ui/Field";
import { savedPath } from "./savedPath";
import { stale, Suggestion } from "./Suggestion";
import { useManner } from "./useManner";

interface Target {
  key: string;
  label: string;
  slug?: string;
  maxLength?: number;
}

/** The plain texts of the entry. For a summary, the likeliest comes first. */
function useTargets(forSummary: boolean): Target[] {
  const { collection } = useSession();
  const labels = usePanelLabels();
  const ofType = (...types: string[]) =>
    collection.fields.filter(({ type, readOnly, validation }) => types.includes(type) && !readOnly && !validation?.pattern)
      .map((field) => ({ key: keyOf(field), label: field.label, slug: field.slug, maxLength: field.validation?.maxLength }));
  const seo = collection.hasSeo ? [{ key: "seo.description", label: labels["seo.description"] }] : [];
  if (!forSummary) return [...ofType("string", "text"), ...seo];
  const isMeant = ({ slug = "" }: Target) => Number(/summary|excerpt|description|abstract|teaser/.test(slug));
  return [...ofType("text"), ...seo, ...ofType("string")].toSorted((a, b) => isMeant(b) - isMeant(a));
}

/** A rewrite of a field, or a summary of the entry to put into one. */
export function IntoField({ task, onClose }: { task: "rewrite" | "summary"; onClose: () => void }) {
  const { t } = useLingui();
  const session = useSession();
  const isSummary = task === "summary";
  const targets = useTargets(isSummary);
  const [chosen, choose] = useState(targets[0]?.key);
  const { manner, inputs } = useManner();

  async function ask(listening: Listening) {
    const target = targets.find(({ key }) => key === chosen);
    const read = () => asText(target && session.store.get().values[target.key]);
    const before = read();
    if (!target || (!isSummary && !before.trim())) throw new ApiError("NOTHING_TO_WORK_ON", 400);
    const { key, slug, maxLength } = target;
    const { text } = isSummary
      ? await listen("POST /api/ai/content/{collection}/{entry}/summary", { path: await savedPath(session), body: { without: slug, maxLength } }, listening)
      : await listen("POST /api/ai/rewrite", { body: { ...manner, text: before, maxLength } }, listening);
    function accept() {
      if (read() !== before) throw stale();
      session.set(key, text);
    }
    return { text, accept };
  }
  return (
    <Suggestion title={isSummary ? t`Summarise the entry` : t`Rewrite a field`} ask={ask} locale={session.locale} onClose={onClose}>
      <Labelled label={isSummary ? t`Put the summary in` : t`Field`} hint={!isSummary && t`Rich text has a button of its own, in its toolbar.`}>
        {(tie) => <Select {...tie} value={chosen} onChange={(event) => choose(event.target.value)}>{targets.map(({ key, label }) => <option key={key} value={key}>{label}</option>)}</Select>}
      </Labelled>
      {!isSummary && inputs}
    </Suggestion>
  );
}
