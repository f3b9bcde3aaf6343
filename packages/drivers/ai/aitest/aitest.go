// Package aitest is the conformance suite for AI drivers, and the local providers that it and other tests talk to.
package aitest

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

const patience = 30 * time.Second

// Run checks a driver against its provider's API, which it serves on loopback.
func Run(t *testing.T, driver ai.Driver, api API) {
	for name, check := range map[string]func(fixture){
		"passes on the request and the whole answer":        roundTrip,
		"streams, and ends the request with its context":    cancellation,
		"gives no answer that is not whole":                 brokenAnswers,
		"tells failures that pass from those that last":     refusals,
		"waits as it is told, and tries again":              retries,
		"stops a server that ignores the limit":             overflow,
		"keeps the key out of errors":                       secrecy,
		"refuses half a configuration, and contacts nobody": opening,
		"keeps concurrent answers apart":                    concurrency,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := fixture{T: t, Server: Serve(t, api), driver: driver}
			f.client = f.open(f.URL)
			check(f)
		})
	}
}

type fixture struct {
	*testing.T
	*Server
	driver ai.Driver
	client *ai.Client
}

func (f fixture) open(url string) *ai.Client {
	client, err := ai.Open([]ai.Driver{f.driver}, url)
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() {
		if err := errors.Join(client.Close(), client.Close()); err != nil {
			f.Error(err)
		}
	})
	return client
}

func question() ai.Request { return ai.Request{Prompt: "Well?", MaxTokens: 100} }

func (f fixture) ask(replies ...Reply) (ai.Answer, error) {
	f.Say(replies...)
	return f.client.Generate(f.Context(), question(), nil)
}

func roundTrip(f fixture) {
	const awkward = " Grüße, \"世界\" 🌍\n\ndata: [DONE]\r\n<b>&amp; \\ "
	images := []ai.Image{{MimeType: "image/png", Data: []byte("\x89PNG\r\n\x1a\n\xff\xfe")}, {MimeType: "image/jpeg", Data: []byte("\xff\xd8\xff\x00")}}
	for _, request := range []ai.Request{{Prompt: awkward, MaxTokens: 50}, {System: "Be brief.", Prompt: awkward, Images: images, MaxTokens: 77}} {
		f.Say(Reply{Text: awkward, Raw: ": a comment\r\n\r\n"})
		var pieces []string
		answer, err := f.client.Generate(f.Context(), request, func(piece string) { pieces = append(pieces, piece) })
		if err != nil || answer != (ai.Answer{Text: awkward, Usage: Counted()}) || strings.Join(pieces, "") != awkward {
			f.Errorf("got %+v in the pieces %q, and %v", answer, pieces, err)
		}
		if asked := f.Asked(); len(asked) != 1 || !reflect.DeepEqual(asked[0].Request, request) || f.client.Model() != Model {
			f.Errorf("the provider was asked %+v, want %+v", asked, request)
		}
	}
}

func (f fixture) awaitLeaving() {
	select {
	case <-f.Left:
	case <-time.After(patience):
		f.Error("the provider's request goes on")
	}
}

func cancellation(f fixture) {
	f.Say(Reply{Text: "First", Hold: make(chan struct{})})
	ctx, cancel := context.WithTimeout(f.Context(), patience)
	defer cancel()
	if answer, err := f.client.Generate(ctx, question(), func(string) { cancel() }); !errors.Is(err, context.Canceled) || answer.Text != "" {
		f.Errorf("got %+v, %v; want the first piece at once, and then context.Canceled", answer, err)
	}
	f.awaitLeaving()
}

func overflow(f fixture) {
	if _, err := f.ask(Reply{Text: strings.Repeat("endlessly ", 500), Hold: make(chan struct{})}); !errors.Is(err, ai.ErrTruncated) {
		f.Errorf("got %v, want ErrTruncated", err)
	}
	f.awaitLeaving()
}

func concurrency(f fixture) {
	f.Answer(func(asked Asked) Reply { return Reply{Text: asked.Prompt} })
	var all sync.WaitGroup
	for _, letter := range strings.Split("abcdefgh", "") {
		all.Go(func() {
			prompt := strings.Repeat(letter+" ", 20)
			if answer, err := f.client.Generate(f.Context(), ai.Request{Prompt: prompt, MaxTokens: 100}, nil); answer.Text != prompt {
				f.Errorf("got %q, %v; want %q", answer.Text, err, prompt)
			}
		})
	}
	all.Wait()
}
