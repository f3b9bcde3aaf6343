import { Trans, useLingui } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import { BookOpen, Sprout } from "lucide-react";
import { api } from "~/api/client";
import { refresh } from "~/api/queries";
import { useWorkspace } from "~/api/workspace";
import { Button, buttonClass } from "~/ui/Button";
import { Problem } from "~/ui/Notice";
import { Empty } from "~/ui/Page";

/** The dashboard of a site with no collection to write in. */
export function FirstSteps() {
  const { t } = useLingui();
  const { permissions } = useWorkspace();
  const sample = useMutation({ mutationFn: () => api("POST /api/sample-content"), onSuccess: () => refresh() });
  if (!permissions.includes("schema:manage")) {
    return <Empty icon={BookOpen} title={t`There is nothing for you to edit yet`}><Trans>An admin of this site can give you a role that writes, or add a collection.</Trans></Empty>;
  }
  const actions = (
    <>
      <Button look="primary" busy={sample.isPending} onClick={() => sample.mutate()}><Trans>Add sample content</Trans></Button>
      <Link to="/manage/$screen" params={{ screen: "collections" }} className={buttonClass()}><Trans>Model your own</Trans></Link>
      <Link to="/manage/$screen" params={{ screen: "import" }} className={buttonClass()}><Trans>Import a site</Trans></Link>
    </>
  );
  return (
    <>
      <Problem error={sample.error} />
      <Empty icon={Sprout} title={t`Start with a collection`} action={actions}>
        <Trans>A collection is one kind of content, such as posts or products. Try a small sample journal, or model your own.</Trans>
      </Empty>
    </>
  );
}
