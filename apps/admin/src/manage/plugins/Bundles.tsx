import { t } from "@lingui/core/macro";
import { Trans } from "@lingui/react/macro";
import { useMutation } from "@tanstack/react-query";
import { Upload } from "lucide-react";
import { useState } from "react";
import { api, send } from "~/api/client";
import { ApiError } from "~/api/errors";
import { refresh } from "~/api/queries";
import { FileButton } from "~/media/ChooseFiles";
import { Missing } from "~/shell/Failures";
import { Problem } from "~/ui/Notice";
import { When } from "~/ui/Status";
import { useWhere } from "../parts/address";
import { Bar, Code, ItemLink } from "../parts/bits";
import { useListing } from "../parts/listing";
import { Table } from "../parts/Table";
import { Tier } from "./Consent";
import { discard, nameOf, Review, revoke, Standing } from "./Review";

const maxBytes = 10 << 20;

export function Bundles() {
  const [{ item }, change] = useWhere();
  const listing = useListing(["plugin-bundles"], () => api("GET /api/plugin-bundles"));
  const [share, setShare] = useState(0);
  const upload = useMutation({
    async mutationFn(file: File) {
      if (file.size > maxBytes) throw new ApiError("BUNDLE_TOO_LARGE", 413);
      const form = new FormData();
      form.set("file", file);
      const reviewed = await send("POST /api/plugin-bundles", undefined, form, setShare);
      await refresh();
      return reviewed.item.id;
    },
  });

  if (item && listing.rows) {
    const bundle = listing.rows.find(({ id }) => id === item);
    return bundle ? <Review bundle={bundle} /> : <Missing />;
  }
  return (
    <>
      <Bar about={<Trans>Upload an EmDash bundle or an npm tarball of up to 10 MB. You see its review before you install it for this server's sites.</Trans>}>
        <FileButton look="primary" busy={upload.isPending} onFiles={([file]) => file && upload.mutate(file, { onSuccess: (id) => change({ item: id }) })}><Upload /><Trans>Upload a bundle</Trans></FileButton>
      </Bar>
      {upload.isPending && <progress aria-label={upload.variables.name} value={share} className="h-2 w-full accent-accent" />}
      <Problem error={upload.error} />
      <Table
        label={t`Bundles`}
        listing={listing}
        empty={<Trans>There are none yet.</Trans>}
        nameOf={nameOf}
        columns={[
          [t`Plugin`, ({ id, name, version }) => <><ItemLink where={{ item: id }}>{name}</ItemLink> <Code>{version}</Code></>],
          [t`Review`, (bundle) => <Tier of={bundle} />],
          [t`Status`, (bundle) => <span><Standing of={bundle} /> <bdi>{bundle.reason}</bdi></span>],
          [t`Sites`, ({ status, sites }) => status === "installed" && sites],
          [t`Time`, ({ updatedAt }) => <When instant={updatedAt} />],
        ]}
        actions={(bundle) => [
          bundle.status === "reviewed" && { label: t`Discard`, run: () => discard(bundle) },
          bundle.status === "installed" && { label: t`Revoke`, danger: true, run: () => revoke(bundle) },
        ]}
      />
    </>
  );
}
