// The official MCP client, against the binary.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { api, origin, token, unique } from "./support.mjs";

async function connect(t, path) {
  const client = new Client({ name: "checks", version: "1.0.0" });
  await client.connect(new StreamableHTTPClientTransport(new URL(origin + path), { requestInit: { headers: { Authorization: `Bearer ${token}` } } }));
  t.after(() => client.close());
  async function call(name, args) {
    const { isError, content } = await client.callTool({ name, arguments: args });
    assert.ok(!isError, content[0].text);
    return JSON.parse(content[0].text);
  }
  return { client, call };
}

for (const path of ["/api/mcp", "/_emdash/api/mcp"]) {
  test(`at ${path} it creates a collection, writes an entry and publishes it`, async (t) => {
    const { client, call } = await connect(t, path);
    const collection = unique("notes");
    await call("schema_create_collection", { slug: collection, label: "Notes" });
    await call("schema_create_field", { collection, slug: "title", label: "Title", type: "string", required: true });
    await call("schema_create_field", { collection, slug: "body", label: "Body", type: "portableText" });

    const body = "## Tides\n\nThe ferry is **late**.";
    const { item, _rev } = await call("content_create", { collection, data: { title: "Harbour", body } });
    const deliver = () => fetch(`${origin}/api/public/content/${collection}/harbour?format=html`);
    assert.equal((await deliver()).status, 404);
    await call("content_publish", { collection, id: item.id, _rev });
    assert.match((await (await deliver()).json()).data.item.data.body, /<h2>Tides<\/h2>\s*<p>The ferry is <strong>late<\/strong>\.<\/p>/);
    assert.equal((await call("content_get", { collection, id: "harbour", markdown: true })).item.data.body, body);

    const { items } = await api("GET", `/audit?targetId=${item.id}`);
    assert.deepEqual(items.map(({ via, details }) => [via, details.tool]), [["agent", "content_publish"], ["agent", "content_create"]]);

    const { isError, content, _meta: meta } = await client.callTool({ name: "content_unpublish", arguments: { collection, id: item.id, _rev } });
    assert.deepEqual([isError, meta.code], [true, "CONFLICT"]);
    assert.match(content[0].text, /^\[CONFLICT\] /);
  });
}

test("it is offered each of EmDash's tools but for site transfer", async (t) => {
  const groups = {
    content: "list get create update delete restore permanent_delete publish unpublish schedule unschedule compare discard_draft list_trashed duplicate translations",
    schema: "list_collections get_collection create_collection update_collection delete_collection create_field update_field delete_field list_block_types get_block_type create_block_type update_block_type activate_block_type_version",
    media: "list create upload get update delete usage_repair",
    revision: "list restore",
    settings: "get update",
    taxonomy: "list get create update delete list_terms create_term update_term delete_term term_translations",
    menu: "list get translations create update delete set_items",
    byline: "list get create update delete translations",
  };
  const wanted = ["search", ...Object.entries(groups).flatMap(([group, names]) => names.split(" ").map((name) => `${group}_${name}`))];
  const { tools } = await (await connect(t, "/api/mcp")).client.listTools();
  assert.equal(wanted.length, 64);
  assert.deepEqual(wanted.filter((name) => !tools.some((tool) => tool.name === name)), []);
});
