import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import { useState } from "react";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { titleOf, useWorkspace } from "~/api/workspace";
import { perform, warn } from "~/forms/dialogs";
import { Button } from "~/ui/Button";
import { Checkbox } from "~/ui/Field";
import { Title, When } from "~/ui/Status";
import { Tag } from "~/ui/Tag";
import { useWhere } from "../parts/address";
import { Bar, ChoiceFilter, SearchFilter, useCan, useCollectionChoices } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Listed } from "../parts/Table";

type Comment = Schemas["CommentItem"];

const route = "/api/admin/comments";
/** The most that one request takes. */
const mostAtOnce = 100;

export function Comments() {
  const [{ q: search, status = "pending", collection }, change] = useWhere();
  const collections = useCollectionChoices();
  const [selection, setSelection] = useState<string[]>([]);
  const counts = useQuery({ queryKey: ["comments", "counts"], queryFn: () => api(`GET ${route}/counts`) }).data;
  const listing = useListing(["comments", status, search, collection], (cursor) => api(`GET ${route}`, { query: { status, search, collection, cursor } }));
  const selected = listing.rows?.filter(({ id }) => selection.includes(id)) ?? [];
  const count = selected.length;
  const queues = Object.entries({ pending: t`Waiting`, approved: t`Approved`, spam: t`Spam`, trash: t`Trash` });
  return (
    <>
      <div className="flex flex-wrap gap-1">
        {queues.map(([name, label]) => <Button key={name} look="quiet" aria-pressed={name === status} onClick={() => change({ status: name })}>{label} <span className="font-normal">{counts?.[name]}</span></Button>)}
      </div>
      <Bar><SearchFilter label={t`Search comments`} /><ChoiceFilter name="collection" label={t`Collection`} choices={[["", t`Any collection`], ...collections]} /></Bar>
      <Listed listing={listing} empty={status === "pending" && !search ? <Trans>No comment is waiting. A collection's options say whether it takes comments, and which are held for review.</Trans> : <Trans>Nothing found.</Trans>}>
        {(rows) => (
          <div>
            <div className="flex min-h-12 flex-wrap items-center gap-x-4 border-b">
              <Checkbox checked={count > 0} onChange={() => setSelection(count > 0 ? [] : rows.slice(0, mostAtOnce).map(({ id }) => id))}>{count > 0 ? <Trans>Selected: {count}</Trans> : <Trans>Select all on this page</Trans>}</Checkbox>
              {count > 0 && <Verdicts ids={selected.map(({ id }) => id)} status={status} />}
            </div>
            <ul>
              {rows.map((comment) => (
                <Row key={comment.id} comment={comment} selected={selection.includes(comment.id)} onSelect={(on) => setSelection(on ? [...selection, comment.id] : selection.filter((id) => id !== comment.id))} />
              ))}
            </ul>
          </div>
        )}
      </Listed>
    </>
  );
}

function Verdicts({ ids, status }: { ids: string[]; status: string }) {
  const mayDelete = useCan("comments:delete") && (status === "spam" || status === "trash");
  const send = (action: string) => api(`POST ${route}/bulk`, { body: { ids, action } });
  const verdicts = [["approved", "approve", t`Approve`], ["spam", "spam", t`Mark as spam`], ["trash", "trash", t`Move to trash`]] as const;
  const remove = () => warn({ title: t`Delete for good?`, submitLabel: t`Delete for good`, loss: t`The comments and their replies will be gone. This cannot be undone.`, run: () => send("delete") });
  return (
    <div className="flex flex-wrap gap-1">
      {verdicts.map(([result, action, label]) => result !== status && <Button key={action} look={action === "approve" ? "plain" : "quiet"} onClick={() => perform(send(action))}>{label}</Button>)}
      {mayDelete && <Button look="quiet" onClick={remove}><Trans>Delete for good</Trans></Button>}
    </div>
  );
}

function Row({ comment, selected, onSelect }: { comment: Comment; selected: boolean; onSelect: (on: boolean) => void }) {
  const { id, authorName: name, authorEmail, body, createdAt, parentId, status } = comment;
  const path = { collection: comment.collection, entry: comment.contentId };
  const collection = useWorkspace().collections.find(({ slug }) => slug === path.collection);
  const entry = useQuery({ queryKey: ["entries", "target", path], queryFn: () => api("GET /api/content/{collection}/{entry}", { path }) }).data?.item;
  return (
    <li className="flex gap-3 border-b py-4">
      <input type="checkbox" aria-label={t`Select the comment of ${name}`} className="mt-0.75 size-4 shrink-0" checked={selected} onChange={(event) => onSelect(event.target.checked)} />
      <div className="grid min-w-0 grow grid-cols-1 gap-2 wrap-anywhere">
        <p className="flex flex-wrap items-center gap-x-3 text-soft">
          <bdi className="font-semibold text-ink">{name}</bdi>
          <bdi>{authorEmail}</bdi>
          <When instant={createdAt} />
          {parentId && <Tag><Trans>A reply</Trans></Tag>}
          {collection && entry && <Link to="/content/$collection/$entry" params={path} className="link"><Title>{titleOf(collection, entry)}</Title></Link>}
        </p>
        <p className="max-w-prose text-lead whitespace-pre-wrap"><bdi>{body}</bdi></p>
        <Verdicts ids={[id]} status={status} />
      </div>
    </li>
  );
}
