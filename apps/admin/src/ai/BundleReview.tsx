import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { Sparkles } from "lucide-react";
import { useCapability } from "~/api/capabilities";
import { listen } from "~/api/client";
import type { Schemas } from "~/api/types";
import { perform } from "~/forms/dialogs";
import { Code } from "~/manage/parts/bits";
import { Button } from "~/ui/Button";
import { Tag } from "~/ui/Tag";

type Bundle = Schemas["BundleItem"];

const lacksVerdict = ({ aiReview }: Bundle) => !aiReview || aiReview.verdict === "incomplete";

/** Whether the server would refuse to install it for want of a verdict. */
export function useAwaitsVerdict(bundle: Bundle): boolean {
  const isRequired = Boolean(useCapability("ai")?.reviewsBundles);
  return lacksVerdict(bundle) && (isRequired || Boolean(bundle.aiReview));
}

export function AskForReview({ bundle }: { bundle: Bundle }) {
  const asking = useMutation({ mutationFn: () => perform(listen("POST /api/plugin-bundles/{bundle}/ai-review", { path: { bundle: bundle.id } })) });
  if (!useCapability("ai") || bundle.status !== "reviewed" || !lacksVerdict(bundle)) return null;
  return <Button busy={asking.isPending} onClick={() => asking.mutate()}><Sparkles /><Trans>Ask for an AI review</Trans></Button>;
}

export function AIVerdict({ review: { verdict, summary, concerns, model } }: { review: Schemas["AIReview"] }) {
  const { t } = useLingui();
  const [tone, name] = ({ passed: ["good", t`No concerns`], caution: ["warn", t`Caution`], rejected: ["bad", t`Rejected`], incomplete: ["warn", t`Incomplete`] } as const)[verdict];
  return (
    <section aria-label={t`AI review`} className="grid grid-cols-1 gap-1">
      <div className="flex flex-wrap items-center gap-2"><h3 className="font-semibold"><Trans>AI review</Trans></h3><Tag tone={tone}>{name}</Tag>{model && <Code>{model}</Code>}</div>
      <p><bdi lang="en">{summary}</bdi></p>
      {concerns.length > 0 && <ul className="list-disc space-y-1 ps-5 marker:text-soft">{concerns.map(({ file, message }, index) => <li key={index}><bdi lang="en">{message}</bdi> <Code>{file}</Code></li>)}</ul>}
      <p className="text-small text-soft">
        {verdict === "incomplete" ? <Trans>This version cannot be installed until the review is complete.</Trans> : <Trans>This is a model's opinion. A plugin's own text can mislead it, so it proves nothing.</Trans>}
      </p>
    </section>
  );
}
