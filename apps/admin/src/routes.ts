import { createRootRoute, createRoute, createRouter, lazyRouteComponent as lazy, notFound, redirect } from "@tanstack/react-router";
import { capabilitiesQuery } from "./api/capabilities";
import { hasCode } from "./api/errors";
import { queries } from "./api/queries";
import { workspaceQuery } from "./api/workspace";
import { asText, type Fields } from "./lib/json";
import { findScreen } from "./manage/screens";
import { Crashed, Missing } from "./shell/Failures";

/** Reads the named parameters of an address, all of them optional text. */
function parameters<const Names extends string[]>(...names: Names) {
  return (search: Fields) => Object.fromEntries(names.map((name) => [name, asText(search[name]) || undefined])) as Partial<Record<Names[number], string>>;
}

const root = createRootRoute({ beforeLoad: () => queries.ensureQueryData(capabilitiesQuery).then(() => {}) });

const signIn = createRoute({
  getParentRoute: () => root,
  path: "sign-in",
  validateSearch: parameters("redirect", "site", "challenge", "refused"),
  component: lazy(() => import("./auth/SignIn"), "SignIn"),
});

const link = createRoute({ getParentRoute: () => root, path: "link", validateSearch: parameters("token"), component: lazy(() => import("./auth/OneTimeLink"), "OneTimeLink") });

const member = createRoute({
  getParentRoute: () => root,
  id: "member",
  async beforeLoad() {
    try {
      return { workspace: await queries.ensureQueryData(workspaceQuery) };
    } catch (error) {
      throw hasCode(error, "NOT_AUTHENTICATED") ? redirect({ to: "/sign-in", search: { redirect: location.pathname + location.search } }) : error;
    }
  },
});

const device = createRoute({ getParentRoute: () => member, path: "device", validateSearch: parameters("code"), component: lazy(() => import("./auth/Device"), "Device") });

const shell = createRoute({ getParentRoute: () => member, id: "shell", component: lazy(() => import("./shell/Shell"), "Shell") });

const dashboard = createRoute({ getParentRoute: () => shell, path: "/", component: lazy(() => import("./dashboard/Dashboard"), "Dashboard") });

const media = createRoute({
  getParentRoute: () => shell,
  path: "media",
  validateSearch: parameters("q", "folder", "kind", "file"),
  component: lazy(() => import("./media/MediaPage"), "MediaPage"),
});

/** A collection that the workspace lacks may be newer than it. */
async function findCollection(wanted: string) {
  const named = ({ slug }: { slug: string }) => slug === wanted;
  const known = (await queries.ensureQueryData(workspaceQuery)).collections.find(named);
  const collection = known ?? (await queries.fetchQuery(workspaceQuery)).collections.find(named);
  if (!collection) throw notFound();
  return { collection };
}

const listParameters = parameters("q", "status", "locale", "author", "terms", "from", "to", "sort", "page", "trash");
const list = createRoute({
  getParentRoute: () => shell,
  path: "content/$collection",
  validateSearch: listParameters,
  beforeLoad: ({ params }) => findCollection(params.collection),
  remountDeps: ({ params }) => params.collection,
  component: lazy(() => import("./lists/ListPage"), "ListPage"),
});

const editorParameters = parameters("locale", "beside");
const editor = createRoute({
  getParentRoute: () => member,
  path: "content/$collection/$entry",
  validateSearch: editorParameters,
  beforeLoad: ({ params }) => findCollection(params.collection),
  loaderDeps: ({ search }) => ({ locale: search.locale }),
  async loader({ context, params, deps }) {
    const { openSession } = await import("./editor/session/open");
    const session = await openSession(context.workspace, context.collection, params.entry, deps.locale);
    // The router would treat an object as plain data, and copy it.
    return () => session;
  },
  // An entry is read afresh each time it is opened.
  preload: false,
  gcTime: 0,
  shouldReload: false,
  component: lazy(() => import("./editor/EditorPage"), "EditorPage"),
});

const manageParameters = parameters("item", "tab", "q", "locale", "status", "collection", "kind", "role", "who", "from", "to", "instance");
const manage = createRoute({
  getParentRoute: () => shell,
  path: "manage/$screen",
  validateSearch: manageParameters,
  async beforeLoad({ context, params }) {
    const found = findScreen(context.workspace.permissions, params.screen);
    if (!found) throw notFound();
    await found.screen.component.preload?.();
  },
  remountDeps: ({ params }) => params.screen,
  component: lazy(() => import("./manage/ManagePage"), "ManagePage"),
});

const pluginPage = createRoute({ getParentRoute: () => shell, path: "plugins/$plugin/$", component: lazy(() => import("./plugins/PluginPage"), "PluginPage") });

export const router = createRouter({
  routeTree: root.addChildren([signIn, link, member.addChildren([device, editor, shell.addChildren([dashboard, media, list, manage, pluginPage])])]),
  basepath: "/admin",
  defaultPreload: "intent",
  defaultErrorComponent: Crashed,
  defaultNotFoundComponent: Missing,
  // Plain text. By default a search for 007 would be read as JSON.
  parseSearch: (search) => Object.fromEntries(new URLSearchParams(search)),
  stringifySearch(search: Fields) {
    const query = new URLSearchParams(Object.entries(search).flatMap(([name, value]) => (value ? [[name, String(value)]] : [])));
    return query.size ? `?${query}` : "";
  },
});

declare module "@tanstack/react-router" {
  interface Register {
    router: typeof router;
  }
}
