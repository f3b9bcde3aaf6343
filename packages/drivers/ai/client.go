package ai

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"
)

const (
	// timeout is for all attempts, and leaves room for a slow model on the operator's own machine.
	timeout     = 5 * time.Minute
	maxAttempts = 3
	firstWait   = 250 * time.Millisecond
	// longestWait is what somebody at a screen will sit through. A longer Retry-After is passed on to them.
	longestWait = 10 * time.Second
	// bytesPerToken is far above any tokenizer's mean. It stops a server that ignores MaxTokens.
	bytesPerToken = 16
)

// Client gives whole answers or errors, whatever its driver.
type Client struct{ model Model }

// Answer is what a model said. It is untrusted text, in UTF-8 and without NUL.
type Answer struct {
	Text  string
	Usage Usage
}

// Model is the provider's name for it.
func (c *Client) Model() string { return c.model.Name() }

// Close closes the driver.
func (c *Client) Close() error { return c.model.Close() }

// Generate asks, and passes the answer's pieces to emit, which may be nil. Those count for nothing
// unless it then succeeds: beside an error, the Answer has only its Usage. It tries again after a
// Temporary failure, unless a piece has already arrived.
func (c *Client) Generate(ctx context.Context, request Request, emit func(text string)) (answer Answer, err error) {
	if strings.TrimSpace(request.Prompt) == "" || request.MaxTokens < 1 {
		return answer, errors.New("a request needs a prompt and a limit of tokens")
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	for attempt := 1; ; attempt++ {
		text, usage, err := c.attempt(ctx, request, emit)
		if answer.Usage.Add(usage); err == nil {
			answer.Text = text
			return answer, nil
		}
		wait, isTemporary := RetryAfter(err)
		if !isTemporary || text != "" || attempt == maxAttempts || wait > longestWait {
			return answer, err
		}
		select {
		case <-ctx.Done():
			return answer, ctx.Err()
		case <-time.After(cmp.Or(wait, firstWait<<(attempt-1))):
		}
	}
}

func (c *Client) attempt(parent context.Context, request Request, emit func(string)) (string, Usage, error) {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	var text strings.Builder
	overflowed := false
	ending, err := c.model.Stream(ctx, request, func(piece string) {
		piece = strings.ReplaceAll(strings.ToValidUTF8(piece, "\uFFFD"), "\x00", "")
		if overflowed = overflowed || text.Len()+len(piece) > request.MaxTokens*bytesPerToken; overflowed {
			cancel()
		} else if text.WriteString(piece); emit != nil && piece != "" {
			emit(piece)
		}
	})
	switch {
	case overflowed:
		err = ErrTruncated
	case err != nil:
		err = cmp.Or(parent.Err(), err)
	case ending.Stop == Refused:
		err = ErrRefused
	case ending.Stop != Finished:
		err = ErrTruncated
	case strings.TrimSpace(text.String()) == "":
		err = ErrEmpty
	}
	return text.String(), ending.Usage, err
}
