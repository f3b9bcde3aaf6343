import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Listening } from "~/api/client";
import { ApiError } from "~/api/errors";
import { Button } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Problem } from "~/ui/Notice";

/** A checked answer, and what puts it in place. */
export interface Proposal {
  text: string;
  accept: () => void | Promise<void>;
}

/** What `accept` throws when the text that it would replace is no longer the one that was asked about. */
export const stale = (): ApiError => new ApiError("SUGGESTION_STALE", 409);

interface Props {
  title: string;
  ask: (listening: Listening) => Promise<Proposal>;
  /** The language of the answer. */
  locale?: string;
  acceptLabel?: string;
  /** Choices to make first. */
  children?: ReactNode;
  /** Asks as it opens. */
  atOnce?: boolean;
  onClose: () => void;
}

/** Shows a model's answer as it arrives, as text, and does nothing with it until it is whole and accepted. */
export function Suggestion({ title, ask, locale, acceptLabel, children, atOnce, onClose }: Props) {
  const { t } = useLingui();
  const [heard, setHeard] = useState("");
  const request = useRef<AbortController>(null);
  const acceptance = useMutation({ mutationFn: async ({ accept }: Proposal) => accept(), onSuccess: onClose });
  const asking = useMutation({ mutationFn: ask });

  function stop() {
    request.current?.abort();
    asking.reset();
    acceptance.reset();
  }
  function start() {
    stop();
    setHeard("");
    request.current = new AbortController();
    asking.mutate({ signal: request.current.signal, onText: (text) => setHeard((before) => before + text) });
  }
  const open = useEffectEvent(() => atOnce && start());
  useEffect(() => {
    const timer = setTimeout(() => open());
    return () => (clearTimeout(timer), request.current?.abort());
  }, []);

  const proposal = asking.data;
  return (
    <Dialog title={title} size="medium" onClose={onClose}>
      {/* An answer is to the choices that it was asked with. */}
      <form className="grid grid-cols-1 gap-4" onChange={stop} onSubmit={(event) => (event.preventDefault(), event.stopPropagation(), start())}>
        {children}
        {(asking.isPending || proposal) && (
          <section aria-label={t`Suggestion`} aria-busy={asking.isPending} tabIndex={0} className={`flex max-h-[32dvh] min-h-20 overflow-y-auto rounded-lg border bg-side p-3 ${proposal ? "flex-col" : "flex-col-reverse text-soft"}`}>
            <p dir="auto" lang={locale} className="mb-auto font-serif text-lead whitespace-pre-wrap wrap-anywhere">{proposal?.text ?? heard}</p>
          </section>
        )}
        <Problem error={asking.error ?? acceptance.error} />
        <p role="status" className="text-small text-soft">
          {asking.isPending ? <Trans>The model is writing…</Trans> : proposal ? <Trans>A model wrote this, and may be wrong. Read it before you accept it.</Trans> : <Trans>This sends content to the server's AI provider. Nothing changes until you accept.</Trans>}
        </p>
        <div className="flex flex-wrap gap-2">
          {proposal && <Button look="primary" busy={acceptance.isPending} onClick={() => acceptance.mutate(proposal)}>{acceptLabel ?? t`Accept`}</Button>}
          <Button type="submit" look={proposal ? "plain" : "primary"} busy={asking.isPending}>{proposal || asking.isError ? t`Suggest again` : t`Suggest`}</Button>
          <Button look="quiet" onClick={asking.isPending ? stop : onClose}>{asking.isPending ? t`Stop` : t`Discard`}</Button>
        </div>
      </form>
    </Dialog>
  );
}
