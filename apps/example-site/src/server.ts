import { createServer } from "node:http";
import { PilcrowError } from "@pilcrow/client";
import type { Html } from "./html.ts";
import { listPage, notice, postPage } from "./pages.ts";

async function pageAt({ pathname, searchParams }: URL): Promise<Html | null> {
  if (pathname === "/") return listPage(searchParams.get("cursor") ?? undefined);
  const slug = /^\/posts\/([^/]+)$/.exec(pathname)?.[1];
  return slug ? postPage(decodeURIComponent(slug), searchParams.get("_preview")) : null;
}

async function answer(target: string): Promise<[status: number, page: Html]> {
  try {
    const page = await pageAt(new URL(`http://site${target}`));
    if (page) return [200, page];
  } catch (error) {
    const isBadAddress = error instanceof URIError || (error instanceof PilcrowError && error.status === 400);
    if (!isBadAddress) {
      console.error(error);
      return [502, notice("The posts cannot be fetched")];
    }
  }
  return [404, notice("There is nothing here")];
}

const server = createServer(async (request, response) => {
  const [status, page] = await answer(request.url ?? "/");
  // A preview's address is its secret, so the page is neither kept nor named to other sites.
  response.writeHead(status, { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store", "Referrer-Policy": "strict-origin" }).end(page.text);
});

server.listen(Number(process.env.PORT ?? 4000), "127.0.0.1", () => {
  const address = server.address();
  console.log(`http://127.0.0.1:${typeof address === "object" ? address?.port : address}`);
});
