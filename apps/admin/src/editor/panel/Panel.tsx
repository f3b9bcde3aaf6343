import { Trans } from "@lingui/react/macro";
import { lazyRouteComponent as lazy } from "@tanstack/react-router";
import { taxonomiesOf, useWorkspace } from "~/api/workspace";
import { DateTimeControl } from "~/fields/datetime/DateTimeControl";
import { SlugControl } from "~/fields/slug/SlugControl";
import type { ControlProps } from "~/fields/types";
import { slugOf } from "~/lib/format";
import { Guard } from "~/plugins/Guard";
import { usePlaces } from "~/plugins/places";
import { ReleasesPanel } from "~/releases/ReleasesPanel";
import { ReviewPanel } from "~/review/ReviewPanel";
import { Status, When } from "~/ui/Status";
import { useEntry, useMay, useSession, useTitle } from "../context";
import { BylinesControl } from "./BylinesControl";
import { usePanelLabels } from "./labels";
import { PanelField, PanelSection } from "./PanelField";
import { Seo } from "./Seo";
import { TermsControl } from "./TermsControl";
import { Translations } from "./Translations";

const PluginPanels = lazy(() => import("./PluginPanels"), "PluginPanels");

/** All about an entry that is not its content. */
export function Panel() {
  const workspace = useWorkspace();
  const { collection, locale } = useSession();
  const labels = usePanelLabels();
  const item = useEntry((state) => state.item);
  const mayPublish = useMay("publish");
  const isLive = item?.status === "published";
  const places = usePlaces("panel").filter(({ collections }) => !collections?.length || collections.includes(collection.slug));
  return (
    <>
      <PanelSection>
        <div className="grid justify-items-start gap-2">
          <Status status={item?.status ?? "draft"} edited={Boolean(item?.draftRevisionId)} />
          {item?.scheduledAt && <p><Trans>It will be published on <When exact instant={item.scheduledAt} />.</Trans></p>}
          {isLive && collection.review !== "required" && <p className="text-small text-soft"><Trans>Content and slug wait until you publish. The other details here reach readers as you change them.</Trans></p>}
        </div>
        <PanelField name="slug" label={labels.slug} control={EntrySlug} />
        {mayPublish && <PanelField name="publishedAt" label={labels.publishedAt} type="datetime" control={DateTimeControl} />}
        {taxonomiesOf(workspace, collection, locale).map(({ name, label }) => <PanelField key={name} name={`taxonomies.${name}`} label={label} control={TermsControl} />)}
        {workspace.permissions.includes("bylines:read") && <PanelField name="bylines" label={labels.bylines} control={BylinesControl} />}
      </PanelSection>
      {item && collection.review && <ReviewPanel />}
      {item && <Translations item={item} />}
      {collection.hasSeo && <Seo />}
      {item && <ReleasesPanel id={item.id} />}
      {item && places.length > 0 && <Guard><PluginPanels places={places} id={item.id} /></Guard>}
    </>
  );
}

function EntrySlug(props: ControlProps) {
  return <SlugControl {...props} placeholder={slugOf(useTitle())} />;
}
