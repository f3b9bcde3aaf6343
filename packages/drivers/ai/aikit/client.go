// Package aikit does the chores that AI drivers share: reading a URL, calling an API
// that answers with server-sent events, and keeping the key out of errors.
package aikit

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Client calls one model's HTTP API. Embedded in a driver's type, it leaves only Stream to write.
type Client struct {
	// Key is empty for a server of the operator's that takes none. Sending it is up to the driver.
	Key string
	// Options is those of the URL.
	Options map[string]string
	baseURL string
	http    http.Client
}

// Open reads scheme://KEY?model=MODEL. The option base_url replaces the provider's, and then the key may be left out.
func Open(target *url.URL, providerURL string, moreOptions ...string) (*Client, error) {
	form := target.Scheme + "://KEY?model=MODEL"
	if target.User != nil || strings.Trim(target.Path, "/") != "" || target.Opaque != "" {
		return nil, errors.New("the URL must have the form " + form)
	}
	options, err := emailkit.Options(target, append([]string{"model", "base_url"}, moreOptions...)...)
	if err != nil {
		return nil, emailkit.Redact(err, target.Host)
	}
	key, baseURL := target.Host, cmp.Or(options["base_url"], providerURL)
	switch base, err := url.Parse(baseURL); {
	case key == "" && options["base_url"] == "":
		return nil, errors.New("the API key is missing: " + form)
	case options["model"] == "":
		return nil, errors.New("the model is missing: " + form)
	case strings.ContainsFunc(key, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }):
		return nil, errors.New("the API key contains a space or a character outside ASCII")
	case err != nil || base.Host == "" || base.User != nil || strings.ContainsAny(baseURL, "?#") || base.Scheme != "https" && base.Scheme != "http":
		return nil, errors.New("base_url must be a URL like https://api.example.com/v1")
	case base.Scheme == "http" && key != "" && !emailkit.IsLocal(base.Hostname()):
		return nil, errors.New("with a key, base_url must be https unless it is on this machine")
	}
	return &Client{Key: key, Options: options, baseURL: strings.TrimRight(baseURL, "/"), http: http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, IdleConnTimeout: 30 * time.Second, TLSHandshakeTimeout: 15 * time.Second},
		// A redirect would take the key to another host.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

// Name implements ai.Model.
func (c *Client) Name() string { return c.Options["model"] }

// Close implements ai.Model.
func (c *Client) Close() error {
	c.http.CloseIdleConnections()
	return nil
}

// Events posts body as JSON, and passes the data of each event to handle until that reports the last one or fails.
// A stream that ends before then is an error. No error has the key, not even one of handle's.
func (c *Client) Events(ctx context.Context, path string, header http.Header, body any, handle func(data []byte) (last bool, _ error)) error {
	return emailkit.Redact(c.events(ctx, path, header, body, handle), c.Key)
}

func (c *Client) events(ctx context.Context, path string, header http.Header, body any, handle func([]byte) (bool, error)) error {
	encoded, err := json.Marshal(body)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.baseURL+path, bytes.NewReader(encoded))
	if err != nil {
		return err
	}
	request.Header = http.Header{"User-Agent": {"Pilcrow"}, "Content-Type": {"application/json"}, "Accept": {"text/event-stream"}}
	for name, values := range header {
		request.Header[http.CanonicalHeaderKey(name)] = values
	}
	response, err := c.http.Do(request)
	if err != nil {
		return ai.Temporary(err, 0)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return c.refusal(response)
	}
	if kind := response.Header.Get("Content-Type"); !strings.HasPrefix(kind, "text/event-stream") {
		return fmt.Errorf("%s answered with %.60q, and not with a stream; check base_url", request.URL.Host, kind)
	}
	return readEvents(response.Body, handle)
}
