package e2e

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
)

const (
	// recordedOrigin keeps the addresses in replies the same on any port. Nothing is sent to it.
	recordedOrigin = "https://cms.example.com"
	recordedEditor = "editor@example.com"
	auditLog       = "/api/audit?limit=100"
)

// answerScope is the least that a format must hold to give an answer.
type answerScope string

const (
	ofSite     answerScope = "site"
	ofInstance answerScope = "instance"
)

// recording is what a release answered, with the made-up credentials that open its data.
type recording struct {
	Tokens        map[string]string `json:"tokens"`
	Password      string            `json:"password"`
	TOTPSecret    string            `json:"totpSecret"`
	RecoveryCode  string            `json:"recoveryCode"`
	WebhookSecret string            `json:"webhookSecret"`
	Answers       []answer          `json:"answers"`
}

type answer struct {
	Scope answerScope `json:"scope"`
	// As names one of the tokens, or none.
	As   string          `json:"as"`
	Path string          `json:"path"`
	Body json.RawMessage `json:"body"`
}

// unstored are the keys whose values change by being asked for, or by how an index was built.
var unstored = []string{"lastUsedAt", "score"}

// expectAnswers asks what was recorded for some scopes.
func (s *server) expectAnswers(recorded *recording, scopes ...answerScope) {
	s.t.Helper()
	for _, want := range recorded.Answers {
		if !slices.Contains(scopes, want.Scope) {
			continue
		}
		status, body := s.answerTo(recorded.Tokens[want.As], want.Path)
		if status != http.StatusOK {
			s.t.Errorf("GET %s: %d %s", want.Path, status, body)
			continue
		}
		for _, loss := range losses("", decodeExactly(s.t, want.Body), decodeExactly(s.t, body), want.Path == auditLog) {
			s.t.Errorf("GET %s: %s", want.Path, loss)
		}
	}
}

// losses names what got lacks of want. An object may have gained keys, and the items of a log newer ones.
func losses(at string, want, got any, isLog bool) (found []string) {
	switch want := want.(type) {
	case map[string]any:
		if got, same := got.(map[string]any); same {
			for _, key := range slices.Sorted(maps.Keys(want)) {
				if value, has := got[key]; !has {
					found = append(found, at+"."+key+" is gone")
				} else if !slices.Contains(unstored, key) {
					found = append(found, losses(at+"."+key, want[key], value, isLog)...)
				}
			}
			return found
		}
	case []any:
		if got, same := got.([]any); same && (len(got) == len(want) || isLog && len(got) > len(want)) {
			for i := range want {
				found = append(found, losses(fmt.Sprint(at, ".", i), want[i], got[len(got)-len(want)+i], false)...)
			}
			return found
		}
	default:
		if want == got {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %.300s, and is %.300s", at, fmt.Sprint(want), fmt.Sprint(got))}
}

func decodeExactly(t *testing.T, text []byte) (value any) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		t.Fatal(err)
	}
	return value
}

// answerTo gives a reply that is no JSON, such as a file, as its digest.
func (s *server) answerTo(token, path string) (int, json.RawMessage) {
	s.t.Helper()
	status, body := s.exchange(token, "GET "+path, "")
	if !json.Valid(body) {
		body = fmt.Appendf(nil, `{"sha256":"%x"}`, sha256.Sum256(body))
	}
	return status, body
}

// exchange is call for a request with headers, in pairs, or one that may fail.
func (s *server) exchange(token, request, body string, headers ...string) (int, []byte) {
	s.t.Helper()
	response := s.respond(token, request, body, headers...)
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return response.StatusCode, reply
}

func (s *server) respond(token, request, body string, headers ...string) *http.Response {
	s.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	sent, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	sent.Header.Set("X-Pilcrow-Request", "1")
	if token != "" {
		sent.Header.Set("Authorization", "Bearer "+token)
	}
	for pair := range slices.Chunk(headers, 2) {
		sent.Header.Set(pair[0], pair[1])
	}
	response, err := http.DefaultClient.Do(sent)
	if err != nil {
		s.t.Fatal(err)
	}
	return response
}

func loginWith(password string) string {
	return fmt.Sprintf(`{"email":%q,"password":%q}`, recordedEditor, password)
}

// signIn returns the editor's Cookie header.
func (s *server) signIn(password string) string {
	s.t.Helper()
	response := s.respond("", "POST /api/auth/login", loginWith(password))
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		s.t.Fatalf("sign in: %s", response.Status)
	}
	cookie, _, _ := strings.Cut(response.Header.Get("Set-Cookie"), ";")
	return cookie
}

func TestCompatAnAnswerMayGainButNotLose(t *testing.T) {
	const recorded = `{"items":[{"id":"a","views":9007199254740993,"cover":null}]}`
	for _, c := range []struct {
		got   string
		isLog bool
		want  string
	}{
		{got: `{"total":1,"items":[{"id":"a","views":9007199254740993,"cover":null,"new":true}]}`},
		{got: `{"items":[{"id":"a","views":9007199254740993}]}`, want: ".items.0.cover is gone"},
		{got: `{"items":[{"id":"a","views":9007199254740992,"cover":null}]}`, want: ".items.0.views was"},
		{got: `{"items":[{"id":"a","views":9007199254740993,"cover":{}}]}`, want: ".items.0.cover was"},
		{got: `{"items":[{"id":"b"},{"id":"a","views":9007199254740993,"cover":null}]}`, want: ".items was"},
		{got: `{"items":[{"id":"b"},{"id":"a","views":9007199254740993,"cover":null}]}`, isLog: true},
		{got: `{"items":[]}`, isLog: true, want: ".items was"},
	} {
		found := strings.Join(losses("", decodeExactly(t, []byte(recorded)), decodeExactly(t, []byte(c.got)), c.isLog), "\n")
		if !strings.HasPrefix(found, c.want) || (found == "") != (c.want == "") {
			t.Errorf("%s: found %q, want %q", c.got, found, c.want)
		}
	}
}
