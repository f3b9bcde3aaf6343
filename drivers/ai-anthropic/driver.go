// Package aianthropic asks a model through Anthropic's Messages API: anthropic://KEY?model=MODEL.
package aianthropic

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aikit"
)

// Driver returns the driver for the scheme anthropic.
func Driver() ai.Driver { return ai.Driver{Schemes: []string{"anthropic"}, Open: open} }

type model struct{ *aikit.Client }

func open(target *url.URL) (ai.Model, error) {
	client, err := aikit.Open(target, "https://api.anthropic.com")
	return model{client}, err
}

type object = map[string]any

func (m model) bodyFor(request ai.Request) object {
	var content []object
	for _, image := range request.Images {
		content = append(content, object{"type": "image", "source": object{"type": "base64", "media_type": image.MimeType, "data": image.Data}})
	}
	content = append(content, object{"type": "text", "text": request.Prompt})
	body := object{"model": m.Name(), "max_tokens": request.MaxTokens, "stream": true, "messages": []object{{"role": "user", "content": content}}}
	if request.System != "" {
		body["system"] = request.System
	}
	return body
}

type usage struct {
	Input      int `json:"input_tokens"`
	CacheWrite int `json:"cache_creation_input_tokens"`
	CacheRead  int `json:"cache_read_input_tokens"`
	Output     int `json:"output_tokens"`
}

type event struct {
	Type    string
	Message struct{ Usage *usage }
	Usage   *usage
	Delta   struct {
		Type, Text string
		StopReason string `json:"stop_reason"`
	}
	Error struct{ Type string }
}

func (m model) Stream(ctx context.Context, request ai.Request, emit func(string)) (ai.Ending, error) {
	header := http.Header{"Anthropic-Version": {"2023-06-01"}}
	if m.Key != "" {
		header.Set("X-Api-Key", m.Key)
	}
	var counted usage
	var reason string
	err := m.Events(ctx, "/v1/messages", header, m.bodyFor(request), func(data []byte) (bool, error) {
		// Counts are cumulative, so each event's replace those before it.
		e := event{Usage: &counted}
		e.Message.Usage = &counted
		if json.Unmarshal(data, &e) != nil {
			return false, errors.New("the stream has an event that is none of a message")
		}
		if e.Type == "error" {
			return false, failure(e.Error.Type, m.Reason(data))
		}
		if e.Delta.Type == "text_delta" {
			emit(e.Delta.Text)
		}
		reason = cmp.Or(e.Delta.StopReason, reason)
		return e.Type == "message_stop", nil
	})
	stop := map[string]ai.Stop{"end_turn": ai.Finished, "stop_sequence": ai.Finished, "refusal": ai.Refused}[reason]
	return ai.Ending{
		Stop: cmp.Or(stop, ai.Truncated), Usage: ai.Usage{InputTokens: counted.Input + counted.CacheWrite + counted.CacheRead, OutputTokens: counted.Output},
	}, err
}

func failure(kind, reason string) error {
	err := fmt.Errorf("the stream failed with %.60s: %s", kind, reason)
	if slices.Contains([]string{"overloaded_error", "rate_limit_error", "api_error", "timeout_error"}, kind) {
		return ai.Temporary(err, 0)
	}
	return err
}
