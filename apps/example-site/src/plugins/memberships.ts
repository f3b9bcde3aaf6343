// The session's token stays in a cookie of this site's, where no script reads it, and this server passes it on to Pilcrow.
import { PilcrowError } from "@pilcrow/client";
import { cmsFor } from "../cms.ts";
import { type Html, html } from "../html.ts";
import type { Addition, Answer, Visit } from "./addition.ts";

interface Product {
  id: string;
  name: string;
  description?: string;
  prices: { id: string; label: string; interval?: string }[];
}

interface Account {
  email: string;
  products: { name: string }[];
  subscriptions: unknown[];
  orders: { number: number; status: string; items: { name: string; quantity: number }[]; tracking?: { carrier?: string; number: string } }[];
}

const maxFormLength = 4096;

const readerOf = ({ request }: Visit) => /(?:^|;\s*)reader=(\w+)/.exec(request.headers.cookie ?? "")?.[1];
const call = <Data>(visit: Visit, route: string, body?: object) => cmsFor(readerOf(visit)).plugin<Data>("memberships", route, { body });
const needsSignIn = (error: unknown) => error instanceof PilcrowError && error.code === "SIGN_IN_REQUIRED";

const page = (title: string, content: Html, status?: number): Answer => ({ status, page: { title, content: html`<h1>${title}</h1>${content}` } });
const redirect = (Location: string, more = {}): Answer => ({ status: 303, headers: { Location, ...more } });
const signInPath = (returnTo: string) => `/account?returnTo=${encodeURIComponent(returnTo)}`;

function cookie({ request }: Visit, token: string, expires: Date) {
  const secure = request.headers.origin?.startsWith("https:") ? "; Secure" : "";
  return { "Set-Cookie": `reader=${token}; Path=/; HttpOnly; SameSite=Lax; Expires=${expires.toUTCString()}${secure}` };
}

function form(action: string, button: string, hidden: Record<string, string> = {}, fields?: Html): Html {
  const inputs = Object.entries(hidden).map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`);
  return html`<form method="post" action="${action}">${inputs}<p>${fields} <button>${button}</button></p></form>`;
}

async function offers(visit: Visit, only?: string[]): Promise<Html[]> {
  const { items } = await call<{ items: Product[] }>(visit, "products");
  return items.filter(({ id }) => only?.includes(id) ?? true).map(({ name, description, prices }) => html`
    <h2>${name}</h2>${description && html`<p>${description}</p>`}
    ${prices.map(({ id, label, interval }) => form("/shop", `${interval ? "Subscribe" : "Buy"} for ${label}`, { price: id, returnTo: visit.url.pathname }))}`);
}

function accountPage({ email, products, subscriptions, orders }: Account): Answer {
  const lines = orders.map(({ number, status, items, tracking }) => html`
    <li>Order ${String(number)}, ${status.replace("_", " ")}: ${items.map(({ quantity, name }) => `${quantity} × ${name}`).join(", ")}.
      ${tracking && `Tracking: ${tracking.carrier ?? ""} ${tracking.number}`}</li>`);
  return page("Your account", html`
    <p>You are signed in as ${email}. You have ${products.map(({ name }) => name).join(", ") || "nothing yet"}.</p>
    ${lines.length > 0 && html`<h2>Orders</h2><ul>${lines}</ul>`}
    ${subscriptions.length > 0 && form("/account/billing", "Manage billing")}${form("/account/sign-out", "Sign out")}`);
}

const routes: Record<string, (visit: Visit, given: Partial<Record<string, string>>) => Answer | Promise<Answer>> = {
  async "GET /account"(visit, { returnTo = "/account" }) {
    try {
      return accountPage(await call<Account>(visit, "me"));
    } catch (error) {
      if (!needsSignIn(error)) throw error;
      return page("Sign in", form("/account", "Send me a link", { returnTo }, html`<label>Email <input type="email" name="email" autocomplete="email" required></label>`));
    }
  },
  async "POST /account"(visit, { email, returnTo }) {
    await call(visit, "sign-in", { email, returnTo });
    return page("Check your mail", html`<p>A link is on its way to ${email}. It works for 15 minutes.</p>`);
  },
  // Mail scanners open links, but press no buttons.
  "GET /account/verify": (_, { token = "" }) => page("Sign in", form("/account/verify", "Continue", { token })),
  async "POST /account/verify"(visit, { token }) {
    const session = await call<{ token: string; expiresAt: string; returnTo: string }>(visit, "verify", { token });
    return redirect(session.returnTo, cookie(visit, session.token, new Date(session.expiresAt)));
  },
  async "POST /account/sign-out"(visit) {
    await call(visit, "sign-out", {});
    return redirect("/", cookie(visit, "", new Date(0)));
  },
  "POST /account/billing": async (visit) => redirect((await call<{ url: string }>(visit, "portal", { returnTo: "/account" })).url),
  "GET /shop": async (visit) => page("Shop", html`${await offers(visit)}`),
  "POST /shop": async (visit, { price, returnTo }) => redirect((await call<{ url: string }>(visit, "checkout", { items: [{ price }], returnTo })).url),
  async "GET /account/thanks"(visit, { checkout }) {
    const { status, order, returnTo } = await call<{ status: string; order?: number; returnTo: string }>(visit, "confirm", { checkout });
    return page(status === "paid" ? "Thank you" : "Your payment has not arrived", html`
      ${order !== undefined && html`<p>This is order ${String(order)}.</p>`}
      <p>${readerOf(visit) ? html`<a href="${returnTo}">Go on</a>` : html`<a href="${signInPath(returnTo)}">Sign in</a> with the address that you gave, to get what you bought.`}</p>`);
  },
};

async function inputOf({ request, url }: Visit) {
  let body = "";
  for await (const chunk of request) body = (body + String(chunk)).slice(0, maxFormLength);
  return Object.fromEntries(request.method === "POST" ? new URLSearchParams(body) : url.searchParams);
}

export const memberships: Addition = {
  links: html`<a href="/shop">Shop</a><a href="/account">Account</a>`,
  readerOf,
  async underPost({ plugins }, visit) {
    const access = plugins?.memberships as { locked: boolean; products?: string[] } | undefined;
    if (!access?.locked) return html``;
    return html`<aside><p>The rest is for members. <a href="${signInPath(visit.url.pathname)}">Sign in</a> if you are one.</p>${await offers(visit, access.products ?? [])}</aside>`;
  },
  async answer(visit) {
    const { method, headers } = visit.request;
    const route = routes[`${method} ${visit.url.pathname}`];
    if (!route) return null;
    if (method === "POST" && (headers["sec-fetch-site"] ?? "same-origin") !== "same-origin") return page("That form is another site's", html``, 403);
    const given = await inputOf(visit);
    try {
      return await route(visit, given);
    } catch (error) {
      if (needsSignIn(error)) return redirect(signInPath(given.returnTo ?? "/account"));
      if (error instanceof PilcrowError) return page("That did not work", html`<p>${error.message}</p>`, error.status);
      throw error;
    }
  },
};
