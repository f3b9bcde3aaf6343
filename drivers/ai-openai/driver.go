// Package aiopenai asks a model through OpenAI's Chat Completions API, or a server that speaks it: openai://KEY?model=MODEL.
package aiopenai

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aikit"
)

// Driver returns the driver for the scheme openai.
func Driver() ai.Driver { return ai.Driver{Schemes: []string{"openai"}, Open: open} }

type model struct {
	*aikit.Client
	limitField string
}

func open(target *url.URL) (ai.Model, error) {
	client, err := aikit.Open(target, "https://api.openai.com/v1", "limit_field")
	if err != nil {
		return nil, err
	}
	// OpenAI's reasoning models refuse the older name, and some other servers know no other.
	const newer, older = "max_completion_tokens", "max_tokens"
	usual := newer
	if client.Options["base_url"] != "" {
		usual = older
	}
	field := cmp.Or(client.Options["limit_field"], usual)
	if field != newer && field != older {
		return nil, fmt.Errorf("limit_field must be %s or %s", newer, older)
	}
	return model{client, field}, nil
}

type object = map[string]any

func (m model) bodyFor(request ai.Request) object {
	// Servers for models that cannot see may take only a string.
	var content any = request.Prompt
	if len(request.Images) > 0 {
		parts := []object{{"type": "text", "text": request.Prompt}}
		for _, image := range request.Images {
			address := "data:" + image.MimeType + ";base64," + base64.StdEncoding.EncodeToString(image.Data)
			parts = append(parts, object{"type": "image_url", "image_url": object{"url": address}})
		}
		content = parts
	}
	var messages []object
	if request.System != "" {
		messages = append(messages, object{"role": "system", "content": request.System})
	}
	return object{
		"model": m.Name(), "messages": append(messages, object{"role": "user", "content": content}), m.limitField: request.MaxTokens,
		"stream": true, "stream_options": object{"include_usage": true},
	}
}

type chunk struct {
	Error   any
	Choices []struct {
		Delta        struct{ Content, Refusal string }
		FinishReason string `json:"finish_reason"`
	}
	Usage *struct {
		Input  int `json:"prompt_tokens"`
		Output int `json:"completion_tokens"`
	}
}

func (m model) Stream(ctx context.Context, request ai.Request, emit func(string)) (ending ai.Ending, _ error) {
	header := http.Header{}
	if m.Key != "" {
		header.Set("Authorization", "Bearer "+m.Key)
	}
	refused := false
	err := m.Events(ctx, "/chat/completions", header, m.bodyFor(request), func(data []byte) (bool, error) {
		var c chunk
		switch {
		case string(data) == "[DONE]":
			return true, nil
		case json.Unmarshal(data, &c) != nil:
			return false, errors.New("the stream has an event that is no chunk of a completion")
		case c.Error != nil:
			return false, ai.Temporary(errors.New("the stream failed: "+m.Reason(data)), 0)
		case c.Usage != nil:
			ending.Usage = ai.Usage{InputTokens: c.Usage.Input, OutputTokens: c.Usage.Output}
		}
		for _, choice := range c.Choices {
			emit(choice.Delta.Content)
			refused = refused || choice.Delta.Refusal != ""
			ending.Stop = cmp.Or(stopFor(choice.FinishReason), ending.Stop)
		}
		return false, nil
	})
	switch {
	case ending.Stop == "":
		return ending, cmp.Or(err, aikit.ErrCut)
	case refused:
		ending.Stop = ai.Refused
	}
	// After a finish_reason the answer is whole, and not every server goes on to [DONE].
	if errors.Is(err, aikit.ErrCut) {
		err = nil
	}
	return ending, err
}

func stopFor(reason string) ai.Stop {
	switch reason {
	case "":
		return ""
	case "stop":
		return ai.Finished
	case "content_filter":
		return ai.Refused
	default:
		return ai.Truncated
	}
}
