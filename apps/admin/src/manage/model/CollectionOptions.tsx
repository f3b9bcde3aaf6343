import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { api } from "~/api/client";
import type { Schemas } from "~/api/types";
import { warn } from "~/forms/dialogs";
import { type Choice, namedChoices, type Questions } from "~/forms/question";
import { RecordForm, type Saving } from "~/forms/RecordForm";
import type { Fields } from "~/lib/json";
import { Button } from "~/ui/Button";
import { announce, complain } from "~/ui/toasts";
import { useWhere } from "../parts/address";
import { useCan } from "../parts/bits";
import { DryRun } from "./DryRun";
import { iconQuestion, nameQuestions } from "./Parts";

type Answers = Schemas["CollectionPatch"] & { keepsRevisions: boolean; schedules: boolean };

const route = "/api/schema/collections/{collection}";

function questionsFor({ fields = [] }: Schemas["Collection"], values: Fields): Questions {
  const ofType = (...types: string[]) => fields.filter(({ type }) => types.includes(type)).map(({ slug, label }): Choice => [slug, label]);
  const flag = (slug: string, label: string, hint?: string) => ({ slug, label, hint, type: "boolean" });
  const takesComments = values.commentsEnabled === true;
  return [
    ...nameQuestions(false),
    { slug: "labelSingular", label: t`Name of one entry`, half: true },
    { slug: "group", label: t`Group in the sidebar`, half: true },
    { slug: "description", label: t`Description`, type: "text" },
    { slug: "titleField", label: t`Title field`, section: t`Editing`, half: true, choices: [[null, t`Automatic`], ...ofType("string", "slug", "text")] },
    { slug: "dateField", label: t`Date field`, half: true, choices: ofType("date", "datetime") },
    { slug: "admin.listColumns", label: t`Columns that lists start with`, type: "multiSelect", choices: ofType("string", "number", "integer", "boolean", "date", "datetime", "select", "multiSelect") },
    flag("keepsRevisions", t`Keep drafts and history`, t`Without them, an edit of a published entry is live at once.`),
    { slug: "review", label: t`Review before publishing`, choices: [[null, t`No review`], ["optional", t`Optional`], ["required", t`Required`]] },
    flag("schedules", t`Allow scheduling`),
    flag("editLocking", t`Lock an entry while somebody edits it`),
    flag("hidden", t`Hide from the sidebar`),
    flag("admin.quickCreate", t`Offer a new entry on the dashboard`),
    iconQuestion(),
    { slug: "delivery", label: t`Who may read it`, section: t`Readers`, required: true, choices: namedChoices({ public: t`Anybody`, token: t`Subscribers and tokens`, none: t`Staff only` }) },
    { slug: "urlPattern", label: t`Path of an entry`, hint: <bdi dir="ltr">/blog/{"{year}/{slug}"}</bdi> },
    flag("routable", t`An entry needs a slug to be published`),
    flag("hasSeo", t`Entries have search engine data`),
    flag("commentsEnabled", t`Take comments`),
    takesComments && { slug: "commentsModeration", label: t`Hold for review`, required: true, half: true, choices: namedChoices({ all: t`Every comment`, first_time: t`A person's first comment`, none: t`No comment` }) },
    takesComments && { slug: "commentsClosedAfterDays", label: t`Close after so many days`, type: "integer", required: true, half: true, hint: t`0 keeps them open.` },
    takesComments && flag("commentsAutoApproveUsers", t`Approve members' comments at once`),
  ];
}

export function CollectionOptions({ collection }: { collection: Schemas["Collection"] }) {
  const mayChange = useCan("schema:manage");
  const [, change] = useWhere();
  const { slug, label: name, supports } = collection;
  const path = { collection: slug };

  async function save({ keepsRevisions, schedules, hasSeo, admin }: Answers, { review, changes }: Saving<Answers>) {
    const { keepsRevisions: revisionsChange, schedules: schedulesChange, ...body } = changes;
    // These two are replaced whole.
    if (body.admin) body.admin = { ...collection.admin, ...admin };
    if ((revisionsChange ?? schedulesChange ?? body.hasSeo) !== undefined) {
      const others = supports.filter((word) => word !== "revisions" && word !== "no-scheduling" && (word !== "seo" || hasSeo) && (word !== "scheduling" || schedules));
      Object.assign(body, { hasSeo, supports: [...others, ...(keepsRevisions ? ["revisions"] : []), ...(schedules ? [] : ["no-scheduling"])] });
    }
    if (body.slug) {
      const { dryRun } = await api(`PUT ${route}`, { path, query: { dryRun: true }, body });
      review(<DryRun report={dryRun} collection={slug}><p><Trans>Sites and programs that use the old name must be changed.</Trans></p></DryRun>, !dryRun?.wouldSucceed);
      // The address may name the collection by the slug that is about to go.
      change({ item: collection.id });
    }
    await api(`PUT ${route}`, { path, body });
  }
  async function remove() {
    const { dryRun } = await api(`DELETE ${route}`, { path, query: { dryRun: true, force: true } });
    warn({
      title: t`Delete ${name}?`,
      word: dryRun?.entries ? slug : undefined,
      loss: <DryRun report={dryRun} collection={slug}><p><Trans>Its entries, their history and comments, and the fields of other collections that link to it will be gone. This cannot be undone.</Trans></p></DryRun>,
      run: () => api(`DELETE ${route}`, { path, query: { force: true } }).then(() => change({ item: undefined, tab: undefined })),
    });
  }
  return (
    <div className="grid max-w-2xl grid-cols-1 gap-6">
      <RecordForm
        values={{ ...collection, admin: { quickCreate: true, ...collection.admin }, keepsRevisions: supports.includes("revisions"), schedules: !supports.includes("no-scheduling") }}
        questions={(values) => questionsFor(collection, values)}
        readOnly={!mayChange}
        submitLabel={t`Save`}
        reviewedLabel={t`Make the change`}
        onSaved={() => announce(t`Saved`)}
        save={save}
      />
      {mayChange && <div className="border-t pt-4"><Button className="text-bad" onClick={() => remove().catch(complain)}><Trans>Delete this collection</Trans></Button></div>}
    </div>
  );
}
