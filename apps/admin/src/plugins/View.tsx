import { Trans } from "@lingui/react/macro";
import { Button } from "~/ui/Button";
import { Problem } from "~/ui/Notice";
import { Blocks } from "./draw/Blocks";
import { ViewContext } from "./draw/context";
import { Note } from "./Guard";
import { type Subject, useConversation } from "./useConversation";

const reveal = (element: HTMLElement | null) => element?.scrollIntoView({ block: "nearest" });

/** One place of a plugin, as its route describes it. */
export function View(subject: Subject) {
  const { reply, failure, busy, act, hold } = useConversation(subject);
  return (
    <ViewContext value={{ place: subject.place, act }}>
      <div aria-busy={busy} className="@container grid grid-cols-1 gap-4 wrap-anywhere aria-busy:cursor-progress" onInput={hold}>
        {failure && (
          <div ref={failure.wasAsked ? reveal : undefined}>
            <Problem error={failure.error} actions={<Button onClick={failure.retry}><Trans>Try again</Trans></Button>} />
          </div>
        )}
        {!reply && !failure && <p className="text-soft"><Trans>Loading…</Trans></p>}
        {reply && (reply.blocks.length > 0 ? <Blocks blocks={reply.blocks} /> : <p className="text-soft"><Trans>The plugin has nothing to show here.</Trans></p>)}
        {reply?.isCut && <Note><Trans>The plugin sent more than can be shown.</Trans></Note>}
      </div>
    </ViewContext>
  );
}
