package mcpapi

import (
	"context"
	"fmt"
	"log/slog"
	"reflect"
	"runtime/debug"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// effect tells a client whether to ask its user first.
type effect int

const (
	reads effect = iota
	// adds makes something new, or a change that can be undone.
	adds
	// overwrites replaces or removes what was there.
	overwrites
)

type toolbox struct {
	server  *mcp.Server
	limiter rest.Limiter
	logger  *slog.Logger
}

// add offers a tool. Its arguments are described and checked by the tags of I, as a route's body is.
// Scopes and permissions are for the service to check.
func add[I any](box toolbox, does effect, name, description string, run func(context.Context, contracts.Actor, *I) (any, error)) {
	shape := rest.ShapeOf(reflect.TypeFor[I]())
	box.offer(&mcp.Tool{
		Name: name, Description: description, InputSchema: shape.JSONSchema(),
		Annotations: &mcp.ToolAnnotations{ReadOnlyHint: does == reads, DestructiveHint: new(does == overwrites), OpenWorldHint: new(false)},
	}, func(ctx context.Context, who contracts.Actor, arguments []byte) (any, error) {
		var input I
		if err := shape.Decode(arguments, &input); err != nil {
			return nil, err
		}
		return run(ctx, who, &input)
	})
}

type runner func(ctx context.Context, who contracts.Actor, arguments []byte) (any, error)

func (box toolbox) offer(tool *mcp.Tool, run runner) {
	box.server.AddTool(tool, func(ctx context.Context, request *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
		call := rest.CallOf(ctx)
		who := *call.Actor
		who.Tool = tool.Name
		text, err := box.attempt(ctx, who, request.Params.Arguments, run)
		if err == nil {
			return &mcp.CallToolResult{Content: []mcp.Content{&mcp.TextContent{Text: string(text)}}}, nil
		}
		if _, refused := contracts.AsRefusal(err); !refused && ctx.Err() == nil {
			box.logger.ErrorContext(ctx, "a tool failed", "id", call.ID, "site", who.SiteID, "tool", tool.Name, "error", err)
		}
		return toolError(rest.FailureOf(err).Problem), nil
	})
}

func (box toolbox) attempt(ctx context.Context, who contracts.Actor, arguments []byte, run runner) (text []byte, err error) {
	// The SDK runs a tool on a goroutine of its own, where a panic would end the process.
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	if _, err := box.limiter.Take(limits.ToolCalls, who.AccountID); err != nil {
		return nil, err
	}
	if contracts.NoValue(arguments) {
		arguments = []byte("{}")
	}
	result, err := run(ctx, who, arguments)
	if err != nil {
		return nil, err
	}
	return contracts.EncodeJSON(result)
}

func toolError(problem rest.FailureInfo) *mcp.CallToolResult {
	text, meta := "["+problem.Code+"] "+problem.Message, mcp.Meta{"code": problem.Code}
	if problem.Details != nil {
		// A model is shown the text alone.
		details, _ := contracts.EncodeJSON(problem.Details) // REST sends the same
		text, meta["details"] = text+"\n"+string(details), details
	}
	return &mcp.CallToolResult{IsError: true, Meta: meta, Content: []mcp.Content{&mcp.TextContent{Text: text}}}
}

// object is a result that no service has a type for.
type object = map[string]any

// under wraps a service's answer as an object with one key.
func under(key string) func(any, error) (any, error) {
	return func(value any, err error) (any, error) { return object{key: value}, err }
}
