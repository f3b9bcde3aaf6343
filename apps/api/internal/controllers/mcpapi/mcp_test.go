package mcpapi_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

const ping = `{"jsonrpc":"2.0","id":1,"method":"ping"}`

func TestWithoutAGoodTokenAClientLearnsWhereToGetOne(t *testing.T) {
	s := apitest.OnSQLite(t).With(apitest.Settings{"url": "https://cms.example"})
	for _, path := range []string{"/api/mcp", "/_emdash/api/mcp"} {
		for _, client := range []apitest.Client{s.Anybody(), s.Session(s.Admin()), s.Anybody().With("Authorization", "Bearer ec_pat_unknown")} {
			reply := client.AsAgent().Do("POST "+path, ping)
			address, found := strings.CutPrefix(reply.Header.Get("WWW-Authenticate"), `Bearer resource_metadata="https://cms.example`)
			if reply.Status != 401 || !found {
				t.Fatalf("got %d %v", reply.Status, reply.Header)
			}
			for _, at := range []string{strings.TrimSuffix(address, `"`), "/.well-known/oauth-protected-resource" + path} {
				if got := s.Anybody().Do("GET " + at).Body; gjson.Get(got, "resource").Str != "https://cms.example"+path {
					t.Errorf("%s is %s", at, got)
				}
			}
		}
	}
}

func TestTheTransportIsStatelessAndBounded(t *testing.T) {
	s := apitest.OnSQLite(t)
	agent := s.Admin().AsAgent()
	reply := agent.Do("POST /_emdash/api/mcp", `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{},"clientInfo":{"name":"a","version":"1"}}}`)
	if reply.Header.Get("Content-Type") != "text/event-stream" || reply.Header.Get("Mcp-Session-Id") != "" || !strings.Contains(reply.Body, `"name":"pilcrow"`) {
		t.Errorf("got %v %s", reply.Header, reply.Body)
	}
	agent.At(s.Node()).Tool("menu_list", "null").OK()
	if got := agent.MCP("tools/call", `{"name":"site_export_start"}`); got.Get("error.code").Int() != -32602 {
		t.Errorf("an unknown tool got %s", got.Raw)
	}
	agent.Do("GET /api/mcp").Refused(405, "METHOD_NOT_ALLOWED")
	agent.With("X-Pilcrow-Site", "other").Do("POST /api/mcp", ping).Refused(409, "SITE_MISMATCH")
	agent.Do("POST /api/mcp", "{").Refused(400, "INVALID_JSON")
	agent.Do("POST /api/mcp", strings.Repeat("[", 1<<20)+strings.Repeat("]", 1<<20)).Refused(400, "INVALID_JSON")
	agent.Do("POST /api/mcp", "["+strings.Repeat(ping+",", 20)+ping+"]").Invalid("body")
	agent.Do("POST /api/mcp", ping+strings.Repeat(" ", contracts.MaxBodyBytes)).Refused(413, "PAYLOAD_TOO_LARGE")
}

func TestAnAgentInALoopIsStoppedAndItsPersonIsNot(t *testing.T) {
	s := apitest.OnSQLite(t).With(apitest.Settings{"rate-limit": "on"})
	agent := s.Admin()
	agent.Tool("menu_list", "{}").OK()
	// Leaves a debt that the time of one call cannot pay off.
	s.Advance(limits.ToolCalls.Period)
	for err := error(nil); err == nil; {
		_, err = s.Limits.Take(limits.ToolCalls, agent.ID)
	}
	s.Advance(-limits.ToolCalls.Period / 2)
	if reply := agent.Tool("menu_list", "{}").Refused(400, "RATE_LIMITED"); reply.Error("details.retryAfter") == "" {
		t.Errorf("got %s", reply.Body)
	}
	agent.OK("GET /api/menus")
}

func TestEveryToolHasASchemaThatStandsAlone(t *testing.T) {
	tools := apitest.OnSQLite(t).Admin().MCP("tools/list", "{}").Get("result.tools")
	for _, tool := range tools.Array() {
		var schema jsonschema.Schema
		text := tool.Get("inputSchema").Raw
		if err := schema.UnmarshalJSON([]byte(text)); err != nil || strings.Contains(text, "$ref") || tool.Get("description").Str == "" {
			t.Errorf("%v: %s", err, tool.Raw)
		}
	}
	for tool, want := range map[string]string{"content_publish": `["collection","id","_rev"]`, "schema_create_field": `["slug","label","type","collection"]`} {
		required := tools.Get(fmt.Sprintf(`#(name==%q).inputSchema.required`, tool))
		for _, name := range gjson.Parse(want).Array() {
			if !strings.Contains(required.Raw, name.Raw) {
				t.Errorf("%s requires %s, want %s", tool, required.Raw, want)
			}
		}
	}
}

func TestBadArgumentsAreToolErrorsThatNameTheirCause(t *testing.T) {
	s := apitest.OnSQLite(t)
	agent := s.Admin()
	agent.Collection("posts", "title string", "body portableText")
	agent.Tool("content_update", `{"collection":"posts","id":"a"}`).Invalid("_rev")
	agent.Tool("content_publish", `{"collection":"posts","id":"a","_rev":""}`).Invalid("_rev")
	agent.Tool("content_list", `{"collection":"posts","limit":101}`).Invalid("limit")
	agent.Tool("content_list", `{"collection":"posts","limit":1.5}`).Invalid("limit")
	agent.Tool("content_list", `{"collection":7}`).Invalid("collection")
	agent.Tool("content_list", `[]`).Invalid()
	agent.Tool("content_get", `{"collection":"posts","id":"a\u0000"}`).Invalid("id")
	agent.Tool("schema_delete_collection", `{"slug":"posts","dryRun":true}`).Invalid("dryRun")
	agent.Tool("content_create", `{"collection":"posts","data":{"title":7,"colour":1}}`).Invalid("title", "colour")
	agent.Tool("content_create", `{"collection":"posts","data":{"body":"<!--ec:block { -->"}}`).Invalid("body")
	agent.Tool("content_create", `{"collection":"posts","data":{"body":%s}}`, strings.Repeat("[", 200)+strings.Repeat("]", 200)).Invalid()
	agent.Tool("content_create", `{"collection":"pages","data":{}}`).Refused(400, "COLLECTION_NOT_FOUND")
	agent.Tool("media_upload", `{"filename":"a.png","base64":"?"}`).Invalid("base64")
	agent.Tool("media_create", `{"storageKey":"none.png"}`).Refused(400, "NOT_FOUND")
	agent.Tool("media_usage_repair", `{"scope":"collection"}`).Invalid("collection")

	s.Exec("DROP TABLE _pilcrow_menus")
	if reply := agent.Tool("menu_list", "{}").Refused(400, "INTERNAL_ERROR"); strings.Contains(reply.Body, "_pilcrow") {
		t.Errorf("got %s", reply.Body)
	}
}
