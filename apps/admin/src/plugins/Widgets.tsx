import { useLeavingGuard } from "~/forms/unsaved";
import { keyOfPlace, type Place } from "./places";
import { View } from "./View";

const widths: Record<string, string> = { full: "col-span-6", half: "col-span-6 lg:col-span-3", third: "col-span-6 sm:col-span-3 lg:col-span-2" };

export function Widgets({ places }: { places: Place[] }) {
  useLeavingGuard();
  return (
    <div className="grid grid-flow-dense grid-cols-6 gap-4 pt-5">
      {places.map((place) => (
        <section key={keyOfPlace(place)} aria-label={place.title} className={`grid grid-cols-1 content-start gap-3 rounded-lg border p-4 ${widths[place.size || "half"]}`}>
          <h2 className="text-lead font-semibold wrap-anywhere"><bdi>{place.title}</bdi></h2>
          <View place={place} />
        </section>
      ))}
    </div>
  );
}
