import { Trans, useLingui } from "@lingui/react/macro";
import { Unplug } from "lucide-react";
import { useStore } from "~/lib/store";
import { useSession } from "./context";
import { colourOf, type Peer } from "./session/company";

const shownAtMost = 4;

/** Somebody with two tabs is one person. */
const peopleAmong = (peers: Peer[]) => [...new Map(peers.map(({ person }) => [person.id, person])).values()];

/** Who else has the entry open, or that this cannot be known for now. */
export function Company() {
  const { t, i18n } = useLingui();
  const { line, peers } = useStore(useSession().company, (company) => company);
  const people = peopleAmong(peers).map(({ id, name }) => ({ id, name: name ?? t`Somebody` }));
  const more = people.slice(shownAtMost);
  const disc = "grid size-7 place-items-center rounded-full text-small font-semibold ring-2 ring-page";
  return (
    <div data-line={line} className="flex shrink-0 items-center empty:hidden">
      {line === "down" && (
        <p role="status" title={t`You do not see what others type, until the connection is back.`} className="flex items-center gap-1.5 px-1 text-small text-soft">
          <Unplug className="size-3.5" /><span className="max-md:sr-only"><Trans>Editing alone</Trans></span>
        </p>
      )}
      {people.length > 0 && (
        <ul aria-label={t`Also editing`} className="flex -space-x-1 px-1">
          {people.slice(0, shownAtMost).map(({ id, name }) => (
            <li key={id} title={name} className={`${disc} peer-tag ${colourOf(id)}`}>
              <span aria-hidden>{Array.from(name)[0]?.toLocaleUpperCase()}</span><span className="sr-only">{name}</span>
            </li>
          ))}
          {more.length > 0 && <li title={more.map(({ name }) => name).join(", ")} className={`${disc} bg-tint`}>+{i18n.number(more.length)}</li>}
        </ul>
      )}
    </div>
  );
}

/** Names those who are in a field that has no carets. */
export function Visitors({ at }: { at: string }) {
  const { t } = useLingui();
  const peers = useStore(useSession().company, (company) => company.peers);
  return peopleAmong(peers.filter(({ place }) => place?.key === at && !place.head)).map(({ id, name }) => (
    <bdi key={id} className={`peer-tag rounded-sm px-1.5 font-medium ${colourOf(id)}`}>{name ?? t`Somebody`}</bdi>
  ));
}
