package aiopenai

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aikit"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aitest"
)

func TestConformance(t *testing.T) { aitest.Run(t, Driver(), aitest.OpenAI()) }

func ask(t *testing.T, url string) (ai.Answer, error) {
	client, err := ai.Open([]ai.Driver{Driver()}, url)
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	return client.Generate(t.Context(), ai.Request{Prompt: "Well?", MaxTokens: 9}, nil)
}

func TestTheWaysInWhichAStreamEnds(t *testing.T) {
	finish := func(reason string) string {
		return `data:{"choices":[{"delta":{"content":null},"finish_reason":"` + reason + `"}]}` + "\r\n\r\n"
	}
	for ending, want := range map[string]error{
		finish("stop"): nil,
		finish("stop") + `data: {"choices":null,"usage":{"prompt_tokens":1}}` + "\n\ndata: [DONE]\n\n": nil,
		finish("content_filter"): ai.ErrRefused,
		finish("tool_calls"):     ai.ErrTruncated,
		"data: [DONE]\n\n":       aikit.ErrCut,
	} {
		server := aitest.Serve(t, aitest.OpenAI())
		server.Say(aitest.Reply{Text: "Yes.", Raw: ending, Cut: true})
		if answer, err := ask(t, server.URL); !errors.Is(err, want) || (answer.Text == "Yes.") != (want == nil) {
			t.Errorf("%q: got %q, %v; want %v", ending, answer.Text, err, want)
		}
	}
}

func TestCodesThatWaitingDoesNotCure(t *testing.T) {
	for code, status := range map[string]int{"insufficient_quota": 429, "content_filter": 400} {
		api := aitest.OpenAI()
		api.Refusal = func(int, string) string { return `{"error":{"message":"No.","code":"` + code + `"}}` }
		server := aitest.Serve(t, api)
		server.Say(aitest.Reply{Status: status})
		if _, err := ask(t, server.URL); err == nil || len(server.Asked()) != 1 || errors.Is(err, ai.ErrRefused) != (status == 400) {
			t.Errorf("%s: got %v after %d requests", code, err, len(server.Asked()))
		}
	}
}

func TestAServerOfOnesOwnNeedsNoKeyAndGetsTheLimitThatItKnows(t *testing.T) {
	for option, field := range map[string]string{"": "max_tokens", "&limit_field=max_completion_tokens": "max_completion_tokens"} {
		api := aitest.OpenAI()
		api.Read = func(header http.Header, body []byte) (aitest.Asked, error) {
			if header["Authorization"] != nil || gjson.GetBytes(body, field).Int() != 9 || strings.Count(string(body), `"max_`) != 1 {
				t.Errorf("got %v, %s", header, body)
			}
			return aitest.Asked{Key: aitest.Key, Model: aitest.Model}, nil
		}
		if _, err := ask(t, strings.Replace(aitest.Serve(t, api).URL, aitest.Key, "", 1)+option); err != nil {
			t.Error(err)
		}
	}
}
