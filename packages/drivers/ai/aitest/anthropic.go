package aitest

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

// Anthropic is the Messages API, as the types of Anthropic's own SDK describe it. Its model thinks before it answers.
func Anthropic() API {
	event := func(name, more string, args ...any) string {
		return fmt.Sprintf("event: %s\ndata: {\"type\":%[1]q%s}\n\n", name, fmt.Sprintf(more, args...))
	}
	const failure = `,"error":{"type":%q,"message":%s}`
	return API{
		Scheme: "anthropic", Path: "/v1/messages", Read: readMessages,
		Begin: func(usage ai.Usage) string {
			const message = `,"message":{"id":"msg_1","type":"message","role":"assistant","content":[],"model":%q,"stop_reason":null,` +
				`"usage":{"input_tokens":%d,"cache_creation_input_tokens":2,"cache_read_input_tokens":3,"output_tokens":1}}`
			return event("message_start", message, Model, usage.InputTokens-5) +
				event("content_block_start", `,"index":0,"content_block":{"type":"thinking","thinking":""}`) +
				event("content_block_delta", `,"index":0,"delta":{"type":"thinking_delta","thinking":"Let me see."}`) +
				event("content_block_stop", `,"index":0`) + event("ping", "") +
				event("content_block_start", `,"index":1,"content_block":{"type":"text","text":""}`)
		},
		Text: func(text string) string {
			return event("content_block_delta", `,"index":1,"delta":{"type":"text_delta","text":%s}`, quote(text))
		},
		End: func(ending ai.Ending) string {
			reason := map[ai.Stop]string{ai.Finished: "end_turn", ai.Truncated: "max_tokens", ai.Refused: "refusal"}[ending.Stop]
			return event("content_block_stop", `,"index":1`) +
				event("message_delta", `,"delta":{"stop_reason":%q,"stop_sequence":null},"usage":{"output_tokens":%d}`, reason, ending.Usage.OutputTokens) +
				event("message_stop", "")
		},
		Fail: func(message string) string { return event("error", failure, "overloaded_error", quote(message)) },
		Refusal: func(status int, message string) string {
			kinds := map[int]string{400: "invalid_request_error", 401: "authentication_error", 403: "permission_error", 404: "not_found_error", 429: "rate_limit_error", 529: "overloaded_error"}
			return fmt.Sprintf(`{"type":"error"`+failure+`,"request_id":"req_1"}`, cmp.Or(kinds[status], "api_error"), quote(message))
		},
	}
}

func readMessages(header http.Header, body []byte) (asked Asked, err error) {
	request := gjson.ParseBytes(body)
	switch {
	case header.Get("Anthropic-Version") != "2023-06-01":
		return asked, errors.New("anthropic-version: header is required")
	case request.Get("max_tokens").Int() < 1:
		return asked, errors.New("max_tokens: field required")
	case !request.Get("stream").Bool() || request.Get("messages.0.role").Str != "user":
		return asked, errors.New("this server only streams, in answer to a user")
	}
	content := request.Get("messages.0.content")
	asked.Key, asked.Model, asked.MaxTokens = header.Get("X-Api-Key"), request.Get("model").Str, int(request.Get("max_tokens").Int())
	asked.System, asked.Prompt = request.Get("system").Str, cmp.Or(content.Str, content.Get(`#(type=="text").text`).Str)
	for _, source := range content.Get(`#(type=="image")#.source|#(type=="base64")#`).Array() {
		err = cmp.Or(err, asked.addImage(source.Get("media_type").Str, source.Get("data").Str))
	}
	return asked, err
}
