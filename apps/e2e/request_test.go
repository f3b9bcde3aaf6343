package e2e

import (
	"io"
	"net/http"
	"strings"

	"github.com/tidwall/gjson"
)

// call sends "METHOD /path", which must succeed, and returns the reply's data.
func (s *server) call(token, request, body string) gjson.Result {
	s.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	sent, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	if token != "" {
		sent.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := http.DefaultClient.Do(sent)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode/100 != 2 {
		s.t.Fatalf("%s: got %d %s, %v", request, response.StatusCode, reply, err)
	}
	return gjson.GetBytes(reply, "data")
}
