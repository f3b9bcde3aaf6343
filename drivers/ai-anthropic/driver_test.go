package aianthropic

import (
	"errors"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aikit"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai/aitest"
)

func TestConformance(t *testing.T) { aitest.Run(t, Driver(), aitest.Anthropic()) }

func TestTheWaysInWhichAStreamEnds(t *testing.T) {
	const stop, unknown = "data: {\"type\":\"message_stop\"}\n\n", "event: novelty\ndata: {\"type\":\"novelty\"}\n\n"
	because := func(reason string) string {
		return `data: {"type":"message_delta","delta":{"stop_reason":"` + reason + `"},"usage":{"input_tokens":null,"output_tokens":7}}` + "\n\n"
	}
	for ending, want := range map[string]error{
		unknown + because("end_turn") + stop:            nil,
		because("end_turn"):                             aikit.ErrCut,
		because("model_context_window_exceeded") + stop: ai.ErrTruncated,
		because("pause_turn") + stop:                    ai.ErrTruncated,
	} {
		server := aitest.Serve(t, aitest.Anthropic())
		server.Say(aitest.Reply{Text: "Yes.", Raw: ending, Cut: true})
		client, err := ai.Open([]ai.Driver{Driver()}, server.URL)
		if err != nil {
			t.Fatal(err)
		}
		answer, err := client.Generate(t.Context(), ai.Request{Prompt: "Well?", MaxTokens: 9}, nil)
		if !errors.Is(err, want) || (answer.Text == "Yes.") != (want == nil) || answer.Usage != (ai.Usage{InputTokens: 25, OutputTokens: 7}) {
			t.Errorf("%q: got %+v, %v; want %v", ending, answer, err, want)
		}
	}
}
