import { useQuery } from "@tanstack/react-query";
import { getRouteApi } from "@tanstack/react-router";
import { useLeavingGuard } from "~/forms/unsaved";
import { Crashed, Missing } from "~/shell/Failures";
import { Page } from "~/ui/Page";
import { keyOfPlace, placesQuery } from "./places";
import { View } from "./View";

const route = getRouteApi("/member/shell/plugins/$plugin/$");

export function PluginPage() {
  const { plugin, _splat: path = "" } = route.useParams();
  const { data: places, error } = useQuery(placesQuery);
  useLeavingGuard();
  if (!places) return error && <Crashed error={error} />;
  const place = places.find(({ kind, pluginId, id }) => kind === "page" && pluginId === plugin && id === `/${path}`);
  return place ? <Page title={place.title}><View key={keyOfPlace(place)} place={place} /></Page> : <Missing />;
}
