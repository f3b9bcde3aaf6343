package faults

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/internal/bintest"
)

// client is safe for concurrent use, and fails no test by itself.
type client struct {
	origin, token string
	http          *http.Client
}

func newClient(origin string) client {
	return client{origin: origin, http: &http.Client{Timeout: bintest.Patience, Transport: &http.Transport{MaxIdleConnsPerHost: 32}}}
}

// reply has an error when no whole answer came.
type reply struct {
	status int
	header http.Header
	body   string
	err    error
}

func (r reply) succeeded() bool    { return r.err == nil && r.status/100 == 2 }
func (r reply) data() gjson.Result { return gjson.Get(r.body, "data") }
func (r reply) code() string       { return gjson.Get(r.body, "error.code").Str }

func (r reply) String() string {
	if r.err != nil {
		return r.err.Error()
	}
	return fmt.Sprintf("%d %.300s", r.status, r.body)
}

const boundary = "a-boundary-that-no-file-holds"

// form is the body of an upload.
func form(filename, content string) string {
	return fmt.Sprintf("--%s\r\nContent-Disposition: form-data; name=\"file\"; filename=%q\r\n\r\n%s\r\n--%[1]s--\r\n", boundary, filename, content)
}

// send takes "METHOD /path".
func (c client) send(request, body string) reply {
	method, path, _ := strings.Cut(request, " ")
	sent, err := http.NewRequest(method, c.origin+path, strings.NewReader(body))
	if err != nil {
		return reply{err: err}
	}
	if c.token != "" {
		sent.Header.Set("Authorization", "Bearer "+c.token)
	}
	if strings.HasPrefix(body, "--"+boundary) {
		sent.Header.Set("Content-Type", "multipart/form-data; boundary="+boundary)
	}
	response, err := c.http.Do(sent)
	if err != nil {
		return reply{err: err}
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, string(text), err}
}

var portsTaken sync.Map

// steadyAddress lies below the ports that the system hands out, so nothing takes it while its server is down.
func steadyAddress(t *testing.T) string {
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", 20_000+rand.N(10_000))
		if _, taken := portsTaken.LoadOrStore(address, true); taken {
			continue
		}
		if listener, err := net.Listen("tcp", address); err == nil {
			must(t, listener.Close())
			return address
		}
	}
	t.Fatal("no port is free")
	return ""
}
