package jsbox

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxResponseBytes = 8 << 20

// body is bytes on their way through JSON: as text where they can be.
type body struct {
	Text   string `json:"text,omitempty"`
	Base64 []byte `json:"base64,omitempty"`
}

func (b body) bytes() []byte { return append(b.Base64, b.Text...) }

func bodyOf(content []byte) body {
	// JSON spells most control characters with six bytes.
	if utf8.Valid(content) && !bytes.ContainsFunc(content, func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }) {
		return body{Text: string(content)}
	}
	return body{Base64: content}
}

type response struct {
	Status     int         `json:"status"`
	StatusText string      `json:"statusText"`
	Headers    [][2]string `json:"headers"`
	URL        string      `json:"url"`
	Redirected bool        `json:"redirected"`
	Body       body        `json:"body"`
}

func fetch(ctx context.Context, guarded *http.Client, a arguments, budget *heldBytes) (*response, error) {
	request, err := http.NewRequestWithContext(ctx, a.Method, a.URL, bytes.NewReader(a.Body.bytes()))
	if err != nil {
		return nil, err
	}
	for _, header := range a.Headers {
		request.Header.Add(header[0], header[1])
	}
	// With one of the plugin's own, the transport would leave the body compressed.
	request.Header.Del("Accept-Encoding")
	client := *guarded
	if stop, stops := map[string]error{"manual": http.ErrUseLastResponse, "error": errors.New("it redirects")}[a.Redirect]; stops {
		client.CheckRedirect = func(*http.Request, []*http.Request) error { return stop }
	}
	received, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer received.Body.Close()
	content, err := io.ReadAll(io.TeeReader(io.LimitReader(received.Body, maxResponseBytes+1), budget))
	if len(content) > maxResponseBytes {
		return nil, fmt.Errorf("%w: a response must be at most %d MB", plugin.ErrInvalid, maxResponseBytes>>20)
	}
	last := cmp.Or(received.Request, request)
	r := &response{
		Status: received.StatusCode, StatusText: http.StatusText(received.StatusCode), Headers: [][2]string{},
		URL: last.URL.String(), Redirected: last.Response != nil, Body: bodyOf(content),
	}
	for name, values := range received.Header {
		for _, value := range values {
			r.Headers = append(r.Headers, [2]string{name, value})
		}
	}
	return r, err
}

// heldBytes charges what is written to it to a child.
type heldBytes struct {
	child *child
	count int64
}

func (h *heldBytes) Write(content []byte) (int, error) {
	h.count += int64(len(content))
	// A part is left for the child's own messages, which cannot be refused.
	if h.child.held.Add(int64(len(content))) > maxHeldBytes-maxMessageBytes {
		return 0, fmt.Errorf("%w: too many large responses at once", plugin.ErrInvalid)
	}
	return len(content), nil
}

func (h *heldBytes) release() { h.child.held.Add(-h.count) }

// flatten gives headers as a plain object has them.
func flatten(header http.Header) map[string]string {
	flat := map[string]string{}
	for name, values := range header {
		flat[strings.ToLower(name)] = strings.Join(values, ", ")
	}
	return flat
}
