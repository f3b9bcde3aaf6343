package apitest

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/tidwall/gjson"
)

// MCP sends a JSON-RPC request, and returns the message that answers it.
func (c Client) MCP(method, params string) gjson.Result {
	c.t.Helper()
	reply := c.AsAgent().Do("POST /api/mcp", `{"jsonrpc":"2.0","id":1,"method":%q,"params":%s}`, method, params)
	_, message, isEvent := strings.Cut(reply.Body, "data: ")
	if reply.Status != http.StatusOK || !isEvent {
		c.t.Fatalf("%s %.200s: got %d %.1000s", method, params, reply.Status, reply.Body)
	}
	return gjson.Parse(message)
}

// AsAgent sends the headers that MCP asks for.
func (c Client) AsAgent() Client {
	return c.With("Content-Type", "application/json").With("Accept", "application/json, text/event-stream")
}

// Tool calls one, with arguments as for Do. Its result is put in REST's envelope, with the status 200 or, for a tool error, 400.
func (c Client) Tool(name, arguments string, values ...any) Reply {
	c.t.Helper()
	if len(values) > 0 {
		arguments = fmt.Sprintf(arguments, values...)
	}
	message := c.MCP("tools/call", fmt.Sprintf(`{"name":%q,"arguments":%s}`, name, arguments))
	text, code := message.Get("result.content.0.text").Str, message.Get("result._meta.code").Str
	reply := Reply{t: c.t, request: name + " " + arguments, Status: http.StatusOK, Body: `{"success":true,"data":` + text + "}"}
	switch failed := message.Get("result.isError").Bool(); {
	case failed && strings.HasPrefix(text, "["+code+"] "):
		problem := strings.TrimSuffix(message.Get("result._meta").Raw, "}") + `,"message":` + message.Get("result.content.0.text").Raw + "}"
		reply.Status, reply.Body = http.StatusBadRequest, `{"success":false,"error":`+problem+"}"
	case failed || !gjson.Valid(text):
		c.t.Fatalf("%.200s: got %.1000s", reply.request, message.Raw)
	}
	return reply
}
