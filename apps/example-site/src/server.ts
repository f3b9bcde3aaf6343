import { createServer } from "node:http";
import { PilcrowError } from "@pilcrow/client";
import { layout, listPage, notice, postPage } from "./pages.ts";
import type { Answer, Visit } from "./plugins/addition.ts";
import { additions } from "./plugins/index.ts";

async function route(visit: Visit): Promise<Answer | null> {
  for (const addition of additions) {
    const own = await addition.answer?.(visit);
    if (own) return own;
  }
  const { pathname, searchParams } = visit.url;
  if (pathname === "/") return listPage(searchParams.get("cursor") ?? undefined);
  const slug = /^\/posts\/([^/]+)$/.exec(pathname)?.[1];
  return slug ? postPage(decodeURIComponent(slug), visit) : null;
}

async function answer(request: Visit["request"]): Promise<Answer> {
  try {
    const found = await route({ url: new URL(`http://site${request.url ?? "/"}`), request });
    if (found) return found;
  } catch (error) {
    const isBadAddress = error instanceof URIError || (error instanceof PilcrowError && error.status === 400);
    if (!isBadAddress) {
      console.error(error);
      return notice(502, "The posts cannot be fetched");
    }
  }
  return notice(404, "There is nothing here");
}

const server = createServer(async (request, response) => {
  const began = performance.now();
  const { status = 200, headers, page } = await answer(request);
  response.writeHead(status, {
    // A preview's address is its secret, so the page is neither kept nor named to other sites.
    "Cache-Control": "no-store", "Referrer-Policy": "strict-origin",
    "Content-Type": "text/html; charset=utf-8", "Server-Timing": `cms;dur=${(performance.now() - began).toFixed(1)}`, ...headers,
  });
  response.end(page && layout(page).text);
});

server.listen(Number(process.env.PORT ?? 4000), "127.0.0.1", () => {
  const address = server.address();
  console.log(`http://127.0.0.1:${typeof address === "object" ? address?.port : address}`);
  for (const addition of additions) addition.started?.().catch(console.error);
});
