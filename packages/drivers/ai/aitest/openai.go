package aitest

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

// OpenAI is the Chat Completions API, as the types of OpenAI's own SDK describe it.
func OpenAI() API {
	chunk := func(choices, usage string) string {
		return fmt.Sprintf(`data: {"id":"chatcmpl-1","object":"chat.completion.chunk","created":1,"model":%q,"choices":%s,"usage":%s}`+"\n\n", Model, choices, usage)
	}
	delta := func(delta, finish string) string {
		return chunk(fmt.Sprintf(`[{"index":0,"delta":%s,"logprobs":null,"finish_reason":%s}]`, delta, finish), "null")
	}
	failure := func(kind, message string) string {
		return fmt.Sprintf(`{"error":{"message":%s,"type":%q,"param":null,"code":null}}`, quote(message), kind)
	}
	return API{
		Scheme: "openai", Path: "/chat/completions", Read: readChat,
		Begin: func(ai.Usage) string { return delta(`{"role":"assistant","content":"","refusal":null}`, "null") },
		Text:  func(text string) string { return delta(`{"content":`+quote(text)+`}`, "null") },
		End: func(ending ai.Ending) string {
			in, out := ending.Usage.InputTokens, ending.Usage.OutputTokens
			return map[ai.Stop]string{
				ai.Finished: delta("{}", `"stop"`), ai.Truncated: delta("{}", `"length"`),
				ai.Refused: delta(`{"refusal":"I cannot help with that."}`, "null") + delta("{}", `"stop"`),
			}[ending.Stop] + chunk("[]", fmt.Sprintf(`{"prompt_tokens":%d,"completion_tokens":%d,"total_tokens":%d}`, in, out, in+out)) + "data: [DONE]\n\n"
		},
		Fail: func(message string) string {
			return "data: " + failure("server_error", message) + "\n\ndata: [DONE]\n\n"
		},
		Refusal: func(status int, message string) string {
			return failure(map[bool]string{true: "server_error", false: "invalid_request_error"}[status >= 500], message)
		},
	}
}

func readChat(header http.Header, body []byte) (asked Asked, err error) {
	request := gjson.ParseBytes(body)
	if !request.Get("stream").Bool() || !request.Get("stream_options.include_usage").Bool() {
		return asked, errors.New("this server only streams, with usage")
	}
	asked.Key, asked.Model = strings.TrimPrefix(header.Get("Authorization"), "Bearer "), request.Get("model").Str
	asked.MaxTokens = int(cmp.Or(request.Get("max_completion_tokens").Int(), request.Get("max_tokens").Int()))
	asked.System = request.Get(`messages.#(role=="system").content`).Str
	content := request.Get(`messages.#(role=="user").content`)
	asked.Prompt = cmp.Or(content.Str, content.Get(`#(type=="text").text`).Str)
	for _, address := range content.Get(`#(type=="image_url")#.image_url.url`).Array() {
		mimeType, data, _ := strings.Cut(strings.TrimPrefix(address.Str, "data:"), ";base64,")
		err = cmp.Or(err, asked.addImage(mimeType, data))
	}
	return asked, err
}

func (a *Asked) addImage(mimeType, encoded string) error {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil || http.DetectContentType(data) != mimeType {
		return fmt.Errorf("the image is no %s in base64", mimeType)
	}
	a.Images = append(a.Images, ai.Image{MimeType: mimeType, Data: data})
	return nil
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string always encodes
	return string(quoted)
}
