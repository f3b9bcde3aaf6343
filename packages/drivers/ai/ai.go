// Package ai is the port for language models. An application asks a Client, which
// checks each answer, and the Client asks the Model of a Driver.
package ai

import (
	"context"
	"net/url"
)

// Driver is one provider's API, chosen by the scheme of a URL.
type Driver struct {
	// Schemes are in lower case.
	Schemes []string
	// Open contacts nobody. It refuses an unknown option, and half a configuration
	// by naming what is missing. Its errors never contain a key.
	Open func(*url.URL) (Model, error)
}

// Model is one model at one provider. It is safe for concurrent use.
type Model interface {
	// Name is the provider's name for it.
	Name() string
	// Stream makes one attempt, and passes each piece of the answer to emit as it arrives. It ends
	// the provider's request when ctx ends. A stream that ends before the provider has said why is
	// an error. One that may pass is marked Temporary, and none contains a key.
	Stream(ctx context.Context, request Request, emit func(text string)) (Ending, error)
	// Close releases connections. It may be called more than once.
	Close() error
}

// Request is one question.
type Request struct {
	// System says what to do, and Prompt what to do it with.
	System, Prompt string
	Images         []Image
	// MaxTokens bounds the answer, with any reasoning before it.
	MaxTokens int
}

// Image is a JPEG, PNG, GIF or WebP.
type Image struct {
	MimeType string
	Data     []byte
}

// Stop is why a model stopped.
type Stop string

// The reasons.
const (
	Finished Stop = "finished"
	// Truncated is for a limit of tokens, and for any reason that a driver does not know.
	Truncated Stop = "truncated"
	Refused   Stop = "refused"
)

// Ending is how a stream ended. Beside an error, it has what was counted until then.
type Ending struct {
	Stop  Stop
	Usage Usage
}

// Usage is tokens as the provider counts them, and zero where it does not.
type Usage struct {
	InputTokens, OutputTokens int
}

// Add counts other in.
func (u *Usage) Add(other Usage) {
	u.InputTokens += other.InputTokens
	u.OutputTokens += other.OutputTokens
}
