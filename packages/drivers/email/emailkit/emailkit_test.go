package emailkit

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

func post(t *testing.T, handler http.HandlerFunc) (Reply, error) {
	server := httptest.NewServer(handler)
	defer server.Close()
	client, err := NewClient(server.URL+"/", "SECRETKEY")
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	return client.Post(t.Context(), "/send", nil, nil)
}

func TestStatuses(t *testing.T) {
	for status, permanent := range map[int]bool{302: true, 400: true, 401: true, 403: true, 413: true, 408: false, 429: false, 500: false, 503: false} {
		_, err := post(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/send" {
				http.Redirect(w, r, "/elsewhere", status)
			}
		})
		if err == nil || email.IsPermanent(err) != permanent || !strings.Contains(err.Error(), strconv.Itoa(status)) {
			t.Errorf("%d: got %v, want permanent to be %t", status, err, permanent)
		}
	}
}

func TestReasons(t *testing.T) {
	for body, want := range map[string]string{
		`{"message":"bad key SECRETKEY"}`:                  "400: bad key [hidden]",
		`{"errors":[{"message":"one"},{"message":"two"}]}`: "400: one two",
		"<h1>No\x00\xff\r\n way</h1>":                      "400: <h1>No way</h1>",
		"":                                                 "400: Bad Request",
		strings.Repeat("x", 495) + "SECRETKEY" + strings.Repeat("y", 1<<20): "x[hidd",
	} {
		_, err := post(t, func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(http.StatusBadRequest)
			_, _ = w.Write([]byte(body))
		})
		if err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want it to end in %q", err, want)
		}
	}
}

func TestASuccessWithoutAnIDIsTriedAgain(t *testing.T) {
	if _, err := (Reply{Status: 200, Body: []byte("<h1>Welcome</h1>")}).Receipt(); err == nil || email.IsPermanent(err) {
		t.Errorf("got %v", err)
	}
}

func TestKeysTravelOverTLSOrStayOnThisMachine(t *testing.T) {
	for baseURL, ok := range map[string]bool{
		"https://api.example.com/v1": true, "http://localhost:8025": true, "http://127.0.0.1:1": true, "http://[::1]:1": true,
		"http://api.example.com": false, "http://localhost.example.com": false, "api.example.com": false, "ftp://localhost": false, "https://a:b@example.com": false,
	} {
		if _, err := NewClient(baseURL, "key"); (err == nil) != ok {
			t.Errorf("%s: got %v", baseURL, err)
		}
	}
	if _, err := NewClient("https://api.example.com", "key\n"); err == nil {
		t.Error("a key with a line break was accepted")
	}
}

func TestOptionsAndRegions(t *testing.T) {
	for query, want := range map[string]string{
		"": "US<nil>", "region=us": "US<nil>", "region=EU": "EU<nil>", "base_url=a+b": "a+b<nil>",
		"region=asia":          "region must be us or eu",
		"region=eu&base_url=x": "set either region or base_url, not both",
		"region=eu&region=us":  "the option region is given twice",
		"region":               "the option region has no value",
		"regoin=eu":            `unknown option "regoin"; the options are region, base_url`,
		"region=%zz":           "the options are malformed; write them as ?name=value&name=value",
	} {
		options, err := Options(&url.URL{RawQuery: query}, "region", "base_url")
		var baseURL string
		if err == nil {
			baseURL, err = BaseURL(options, "US", "EU")
		}
		if got := fmt.Sprintf("%s%v", baseURL, err); got != want {
			t.Errorf("%q: got %q, want %q", query, got, want)
		}
	}
}
