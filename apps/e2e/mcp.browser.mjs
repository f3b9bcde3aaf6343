// The official MCP client is given an address alone, and its user signs it in.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { UnauthorizedError } from "@modelcontextprotocol/sdk/client/auth.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { owner, visit } from "./admin/browser.mjs";

function provider(redirectUrl, kept) {
  return {
    redirectUrl,
    clientMetadata: { client_name: "Desk assistant", redirect_uris: [redirectUrl], grant_types: ["authorization_code", "refresh_token"], token_endpoint_auth_method: "none" },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => Object.assign(kept, { client }),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => Object.assign(kept, { tokens }),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => Object.assign(kept, { verifier }),
    redirectToAuthorization: (address) => Object.assign(kept, { address }),
  };
}

for (const [index, path] of ["/api/mcp", "/_emdash/api/mcp"].entries()) {
  test(`a client of ${path} signs in by OAuth, and the audit log shows that an agent acted`, async (t) => {
    const app = createServer((_, response) => response.end("Done")).listen(0, "127.0.0.1");
    t.after(() => app.close());
    await once(app, "listening");
    const kept = {};
    const back = `http://127.0.0.1:${app.address().port}/back`;
    const transport = () => new StreamableHTTPClientTransport(new URL(process.env.CMS_URL + path), { authProvider: provider(back, kept) });
    const client = new Client({ name: "checks", version: "1.0.0" });
    const first = transport();
    await assert.rejects(client.connect(first), UnauthorizedError);

    const { page, go, find, fill, press, arrive, enter, look } = await visit(t, { as: null });
    await page.goto(kept.address.href);
    await fill("Email", owner.email);
    await fill("Password", owner.password);
    await press("Sign in");
    await arrive("Let this app act as you?");
    await page.getByLabel("settings:manage").uncheck();
    await look("agent-consent");
    await press("Allow");
    await page.waitForURL(`${back}?*`);
    await first.finishAuth(new URL(page.url()).searchParams.get("code"));

    // As an hour later: the client must renew its token.
    kept.tokens.access_token = "ec_oat_spent";
    await client.connect(transport());
    t.after(() => client.close());
    const call = async (name, args) => (await client.callTool({ name, arguments: args })).content[0].text;
    assert.match(await call("settings_update", { title: "Mine" }), /^\[INSUFFICIENT_SCOPE\]/);
    assert.equal(JSON.parse(await call("menu_create", { name: `main${index}`, label: "Main" })).label, "Main");

    await go("/manage/audit");
    await page.getByRole("row", { name: `main${index}` }).getByText("(by an agent)").waitFor();
    await look("agent-audit");
    await enter({ Who: "Any agent" });
    await find("rowheader", "Member: added").waitFor({ state: "detached" });
    await find("rowheader", "Menu: created").first().waitFor();
    assert.deepEqual(await page.getByRole("rowheader").allInnerTexts(), Array(index + 1).fill("Menu: created"));
  });
}
