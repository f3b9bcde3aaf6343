import { Trans } from "@lingui/react/macro";
import { Link } from "@tanstack/react-router";
import { Plus } from "lucide-react";
import type { Collection } from "~/api/types";
import { buttonClass } from "~/ui/Button";

export function NewEntryLink({ collection, locale, quiet }: { collection: Collection; locale?: string; quiet?: boolean }) {
  const kind = collection.labelSingular ?? collection.label;
  return (
    <Link to="/content/$collection/$entry" params={{ collection: collection.slug, entry: "new" }} search={{ locale }} className={buttonClass(quiet ? "plain" : "primary")}>
      <Plus />
      <Trans>New {kind}</Trans>
    </Link>
  );
}
