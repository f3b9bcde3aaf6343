package emailkit

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

const (
	requestTimeout = time.Minute
	maxReplyBytes  = 64 << 10
	maxReasonBytes = 500
)

// Client calls a provider's HTTP API.
type Client struct {
	http         http.Client
	baseURL, key string
}

// Reply is the provider's answer.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
}

// NewClient returns a client for baseURL, which must be https unless it is on this
// machine. The client hides key in its errors; sending it is up to the caller.
func NewClient(baseURL, key string) (*Client, error) {
	base, err := url.Parse(baseURL)
	if err != nil || base.Host == "" || base.User != nil || strings.ContainsAny(baseURL, "?#") {
		return nil, errors.New("base_url must be a URL like https://api.example.com")
	}
	if base.Scheme != "https" && (base.Scheme != "http" || !IsLocal(base.Hostname())) {
		return nil, errors.New("base_url must be https, unless it is on this machine")
	}
	if strings.ContainsFunc(key, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }) {
		return nil, errors.New("the API key contains a space or a character outside ASCII")
	}
	return &Client{baseURL: strings.TrimRight(baseURL, "/"), key: key, http: http.Client{
		Timeout:   requestTimeout,
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, IdleConnTimeout: 30 * time.Second},
		// Following a redirect would turn the POST into a GET, whose success would lose the message.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}, nil
}

// Post sends body to path. A status outside 2xx is an error that carries the provider's
// reason and comes with the Reply. It is Permanent unless the status is 408, 429 or 5xx.
func (c *Client) Post(ctx context.Context, path string, header http.Header, body []byte) (Reply, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.baseURL+path, bytes.NewReader(body))
	if err != nil {
		return Reply{}, Redact(email.Permanent(err), c.key)
	}
	request.Header.Set("User-Agent", "Pilcrow")
	request.Header.Set("Accept", "application/json")
	for name, values := range header {
		request.Header[http.CanonicalHeaderKey(name)] = values
	}
	response, err := c.http.Do(request)
	if err != nil {
		return Reply{}, Redact(err, c.key)
	}
	defer response.Body.Close()
	reply := Reply{Status: response.StatusCode, Header: response.Header}
	// The status has said what became of the message, even if the body breaks off.
	reply.Body, _ = io.ReadAll(io.LimitReader(response.Body, maxReplyBytes))
	if reply.Status/100 == 2 {
		return reply, nil
	}
	err = fmt.Errorf("%s answered %d: %s", request.URL.Host, reply.Status, c.reason(reply))
	if reply.Status == http.StatusRequestTimeout || reply.Status == http.StatusTooManyRequests || reply.Status >= 500 {
		return reply, err
	}
	return reply, email.Permanent(err)
}

// Close drops the idle connections.
func (c *Client) Close() error {
	c.http.CloseIdleConnections()
	return nil
}

// reason reads the two common shapes of an error, and otherwise quotes the body.
func (c *Client) reason(reply Reply) string {
	var body struct {
		Message string
		Errors  []struct{ Message string }
	}
	_ = json.Unmarshal(reply.Body, &body)
	reason := body.Message
	for _, detail := range body.Errors {
		reason += " " + detail.Message
	}
	if strings.TrimSpace(reason) == "" {
		reason = string(reply.Body)
	}
	// Hide before cutting, or half a key could remain.
	reason = strings.Join(strings.Fields(hide(reason, c.key)), " ")
	if reason == "" {
		return http.StatusText(reply.Status)
	}
	return strings.ToValidUTF8(strings.ReplaceAll(reason[:min(len(reason), maxReasonBytes)], "\x00", ""), "")
}

// Receipt reads the "id" of a JSON reply. A reply without one may not come from
// the provider at all, so it is a temporary failure.
func (r Reply) Receipt() (email.Receipt, error) {
	var receipt email.Receipt
	if err := json.Unmarshal(r.Body, &receipt); err != nil || receipt.ID == "" {
		return email.Receipt{}, fmt.Errorf("the provider answered %d without an id for the message", r.Status)
	}
	return email.Receipt{ID: strings.Trim(receipt.ID, "<>")}, nil
}
