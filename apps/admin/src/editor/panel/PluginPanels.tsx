import { keyOfPlace, type Place } from "~/plugins/places";
import { View } from "~/plugins/View";
import { useEntry, useSession } from "../context";
import { PanelSection } from "./PanelField";

export function PluginPanels({ places, id }: { places: Place[]; id: string }) {
  const { collection, locale } = useSession();
  const rev = useEntry((state) => state.rev);
  return places.map((place) => (
    <PanelSection key={keyOfPlace(place)} title={place.title}>
      <View place={place} entry={{ collection: collection.slug, id, locale }} edition={rev} />
    </PanelSection>
  ));
}
