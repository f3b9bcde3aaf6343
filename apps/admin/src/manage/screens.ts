import type { MessageDescriptor } from "@lingui/core";
import { msg } from "@lingui/core/macro";
import { type AsyncRouteComponent, lazyRouteComponent as lazy } from "@tanstack/react-router";
import { Activity, ArrowDownUp, Blocks, CalendarDays, type LucideIcon, MessageSquare, Network, Puzzle, Server, Settings, Users } from "lucide-react";

export interface Screen {
  /** Its place in the address. */
  name: string;
  label: MessageDescriptor;
  permission?: string;
  component: AsyncRouteComponent<object>;
}

export interface Area {
  label: MessageDescriptor;
  /** One without an icon is not in the sidebar. */
  icon?: LucideIcon;
  screens: Screen[];
}

const screen = (name: string, label: MessageDescriptor, permission: string | undefined, component: Screen["component"]): Screen => ({ name, label, permission, component });

/** Every screen under /manage. The sidebar, the tabs, the palette and the route's guard all follow this. */
const areas: Area[] = [
  {
    label: msg`Planning`, icon: CalendarDays,
    screens: [
      screen("calendar", msg`Calendar`, "content:read_drafts", lazy(() => import("~/releases/Calendar"), "Calendar")),
      screen("releases", msg`Releases`, "content:read_drafts", lazy(() => import("~/releases/Releases"), "Releases")),
      screen("reviews", msg`Reviews`, "content:read_drafts", lazy(() => import("~/review/Reviews"), "Reviews")),
    ],
  },
  { label: msg`Comments`, icon: MessageSquare, screens: [screen("comments", msg`Comments`, "comments:moderate", lazy(() => import("./structure/Comments"), "Comments"))] },
  {
    label: msg`Structure`, icon: Network,
    screens: [
      screen("taxonomies", msg`Taxonomies`, "taxonomies:manage", lazy(() => import("./structure/Taxonomies"), "Taxonomies")),
      screen("menus", msg`Menus`, "menus:manage", lazy(() => import("./structure/Menus"), "Menus")),
      screen("sections", msg`Sections`, "layout:manage", lazy(() => import("./structure/Sections"), "Sections")),
      screen("widgets", msg`Widgets`, "layout:manage", lazy(() => import("./structure/Widgets"), "Widgets")),
      screen("bylines", msg`Bylines`, "bylines:manage", lazy(() => import("./structure/Bylines"), "Bylines")),
      screen("redirects", msg`Redirects`, "redirects:read", lazy(() => import("./structure/Redirects"), "Redirects")),
      screen("not-found", msg`Not found`, "misses:read", lazy(() => import("./structure/Redirects"), "Misses")),
    ],
  },
  {
    label: msg`Content model`, icon: Blocks,
    screens: [
      screen("collections", msg`Collections`, "schema:read", lazy(() => import("./model/Collections"), "Collections")),
      screen("block-types", msg`Block types`, "schema:read", lazy(() => import("./model/BlockTypes"), "BlockTypes")),
      screen("relations", msg`Relations`, "relations:read", lazy(() => import("./model/Relations"), "Relations")),
    ],
  },
  {
    label: msg`People`, icon: Users,
    screens: [
      screen("members", msg`Members`, "members:manage", lazy(() => import("./people/Members"), "Members")),
      screen("invitations", msg`Invitations`, "members:manage", lazy(() => import("./people/Invitations"), "Invitations")),
      screen("roles", msg`Roles`, "members:manage", lazy(() => import("./people/Roles"), "Roles")),
      screen("tokens", msg`API tokens`, "tokens:manage", lazy(() => import("./people/Tokens"), "Tokens")),
    ],
  },
  {
    label: msg`Activity`, icon: Activity,
    screens: [
      screen("audit", msg`Audit log`, "audit:read", lazy(() => import("./activity/Audit"), "Audit")),
      screen("email", msg`Email`, "email:manage", lazy(() => import("./activity/Email"), "Email")),
      screen("jobs", msg`Failed jobs`, "jobs:manage", lazy(() => import("./activity/Jobs"), "Jobs")),
    ],
  },
  {
    label: msg`Import and export`, icon: ArrowDownUp,
    screens: [
      screen("import", msg`Import`, "imports:manage", lazy(() => import("./transfer/Imports"), "Imports")),
      screen("export", msg`Export`, "site:export", lazy(() => import("./transfer/Export"), "Export")),
      screen("backups", msg`Backups`, "instance:manage", lazy(() => import("./transfer/Backups"), "Backups")),
    ],
  },
  {
    label: msg`Plugins`, icon: Puzzle,
    screens: [
      screen("plugins", msg`Plugins`, "plugins:manage", lazy(() => import("./plugins/Plugins"), "Plugins")),
      screen("plugin-bundles", msg`Bundles`, "instance:manage", lazy(() => import("./plugins/Bundles"), "Bundles")),
    ],
  },
  {
    label: msg`Settings`, icon: Settings,
    screens: [
      screen("settings", msg`General`, "settings:read", lazy(() => import("./settings/General"), "General")),
      screen("languages", msg`Languages`, "settings:read", lazy(() => import("./settings/Languages"), "Languages")),
      screen("webhooks", msg`Webhooks`, "webhooks:manage", lazy(() => import("./settings/Webhooks"), "Webhooks")),
      screen("indexes", msg`Indexes`, "indexes:manage", lazy(() => import("./settings/Indexes"), "Indexes")),
    ],
  },
  { label: msg`Sites`, icon: Server, screens: [screen("sites", msg`Sites`, "instance:manage", lazy(() => import("./sites/Sites"), "Sites"))] },
  { label: msg`Your account`, screens: [screen("account", msg`Your account`, undefined, lazy(() => import("./account/Account"), "Account"))] },
];

/** The areas that somebody may enter, each with the screens that they may see. */
export function areasFor(permissions: string[]): Area[] {
  return areas.map((area) => ({ ...area, screens: area.screens.filter(({ permission }) => !permission || permissions.includes(permission)) })).filter(({ screens }) => screens.length > 0);
}

export function findScreen(permissions: string[], name: string): { area: Area; screen: Screen } | undefined {
  return areasFor(permissions).flatMap((area) => area.screens.map((candidate) => ({ area, screen: candidate }))).find((found) => found.screen.name === name);
}
