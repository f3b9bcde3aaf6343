import { useLingui } from "@lingui/react/macro";
import { useMutation, useQuery } from "@tanstack/react-query";
import { Check, Plus, X } from "lucide-react";
import { useState } from "react";
import { api } from "~/api/client";
import { refresh, termsQuery } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { useWorkspace } from "~/api/workspace";
import { Group } from "~/fields/Group";
import type { ControlProps } from "~/fields/types";
import { asList } from "~/lib/json";
import { IconButton } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Finder } from "~/ui/Finder";
import { Problem } from "~/ui/Notice";

type Term = Schemas["Term"];

const mostShown = 200;

export function TermsControl(props: ControlProps) {
  const { t } = useLingui();
  const { field, tie, value, onChange, readOnly } = props;
  const [picking, setPicking] = useState(false);
  const chosen = asList(value) as Term[];
  const taxonomy = field.label;
  return (
    <Group tie={tie} className="flex flex-wrap gap-1.5">
      {chosen.map((term) => {
        const name = term.label;
        return (
          <span key={term.id} className={`flex min-h-8 max-w-full items-center rounded-md bg-tint ps-2.5 ${readOnly ? "pe-2.5" : ""}`}>
            <bdi className="truncate">{name}</bdi>
            {!readOnly && <IconButton icon={X} label={t`Remove ${name}`} onClick={() => onChange(chosen.filter((other) => other !== term))} />}
          </span>
        );
      })}
      {!readOnly && <IconButton look="plain" icon={Plus} label={t`Choose ${taxonomy}`} onClick={() => setPicking(true)} />}
      {picking && <TermPicker {...props} chosen={chosen} onClose={() => setPicking(false)} />}
    </Group>
  );
}

/** It stays open, since terms come several at a time. */
function TermPicker({ field, path, locale, chosen, onChange, onClose }: ControlProps & { chosen: Term[]; onClose: () => void }) {
  const { t } = useLingui();
  const mayCreate = useWorkspace().permissions.includes("taxonomies:manage");
  const taxonomy = path.slice("taxonomies.".length);
  const [words, setWords] = useState("");
  const terms = useQuery(termsQuery(taxonomy, locale));
  const name = words.trim();
  const found = terms.data?.filter(({ label }) => label.toLowerCase().includes(name.toLowerCase())) ?? [];
  const without = (term: Term) => chosen.filter(({ translationGroup }) => translationGroup !== term.translationGroup);
  const isChosen = (term: Term) => without(term).length < chosen.length;
  function toggle(term: Term) {
    onChange(isChosen(term) ? without(term) : [...chosen, term]);
    setWords("");
  }
  const creation = useMutation({
    mutationFn: () => api("POST /api/taxonomies/{taxonomy}/terms", { path: { taxonomy }, body: { label: name, locale } }),
    onSuccess: ({ term }) => (toggle(term), refresh({ queryKey: ["terms", taxonomy] })),
  });
  const isNew = name !== "" && terms.isSuccess && !found.some(({ label }) => label.toLowerCase() === name.toLowerCase());
  const findings = [
    ...found.slice(0, mostShown).map((term) => ({
      key: term.id,
      label: <span style={{ marginInlineStart: `${name ? 0 : term.depth}rem` }}><bdi>{term.label}</bdi></span>,
      note: isChosen(term) && <Check role="img" aria-label={t`chosen`} className="text-accent" />,
      choose: () => toggle(term),
    })),
    ...(mayCreate && isNew ? [{ key: "new", label: t`Create “${name}”`, choose: () => creation.mutate() }] : []),
  ];
  return (
    <Dialog title={field.label} onClose={onClose}>
      <Finder label={t`Type to find or add`} words={words} onWords={setWords} findings={findings} searching={terms.isPending} />
      <Problem error={terms.error ?? creation.error} />
    </Dialog>
  );
}
