package aitest

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

// The key and the model that a Server knows.
const (
	Key   = "sk-Test-0123456789_abcdefghij"
	Model = "test-model"
)

// API describes a provider's. Write it from the provider's documentation, and not from the driver.
type API struct {
	// Scheme is the driver's. Its URL is SCHEME://KEY?model=MODEL&base_url=URL.
	Scheme string
	// Path is the one that takes a POST.
	Path string
	// Read checks a request as the provider would.
	Read func(header http.Header, body []byte) (Asked, error)
	// Begin, Text, End and Fail return events as they are on the wire. Fail is an overload in mid-stream.
	Begin func(ai.Usage) string
	Text  func(text string) string
	End   func(ai.Ending) string
	Fail  func(message string) string
	// Refusal returns the body that goes with a status.
	Refusal func(status int, message string) string
}

// Asked is a request as the provider understood it.
type Asked struct {
	Key, Model string
	ai.Request
}

// Reply is what a Server does about one request. Unless told otherwise, it streams Text word by word and finishes.
type Reply struct {
	Text string
	Stop ai.Stop
	// Status refuses the request, with Message and RetryAfter.
	Status              int
	Message, RetryAfter string
	// After Text, Fail sends Message as an error, Cut ends the stream, and Drop breaks the connection.
	Fail, Cut, Drop bool
	// Raw is sent after Text, as it is.
	Raw string
	// Hold keeps the stream open after Text, until it is closed or the client leaves.
	Hold <-chan struct{}
}

// Counted is the usage that a Server reports of every answer.
func Counted() ai.Usage { return ai.Usage{InputTokens: 25, OutputTokens: 15} }

// Server is a provider on loopback.
type Server struct {
	// URL is the driver's.
	URL string
	// Left gets a value for each client that leaves a held stream.
	Left chan struct{}

	api    API
	mutex  sync.Mutex
	asked  []Asked
	answer func(Asked) Reply
}

// Serve runs a provider until the test ends.
func Serve(t testing.TB, api API) *Server {
	s := &Server{api: api, Left: make(chan struct{}, 100)}
	s.Say(Reply{Text: "Hello."})
	server := httptest.NewServer(http.HandlerFunc(s.serve))
	t.Cleanup(func() {
		server.CloseClientConnections()
		server.Close()
	})
	s.URL = fmt.Sprintf("%s://%s?model=%s&base_url=%s", api.Scheme, Key, Model, server.URL)
	return s
}

// Answer has a function decide each reply from now on, and forgets what was asked before.
func (s *Server) Answer(answer func(Asked) Reply) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.answer, s.asked = answer, nil
}

// Say is Answer with replies in turn, of which the last repeats.
func (s *Server) Say(replies ...Reply) {
	s.Answer(func(Asked) Reply { return replies[min(len(s.Asked()), len(replies))-1] })
}

// Asked returns the requests that were understood, oldest first.
func (s *Server) Asked() []Asked {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.asked)
}

func (s *Server) replyTo(r *http.Request) Reply {
	body, unread := io.ReadAll(r.Body)
	asked, err := s.api.Read(r.Header, body)
	switch {
	case r.Method != http.MethodPost || r.URL.Path != s.api.Path:
		return Reply{Status: http.StatusNotFound, Message: "no such route"}
	case unread != nil || err != nil:
		return Reply{Status: http.StatusBadRequest, Message: cmp.Or(unread, err).Error()}
	case asked.Key != Key:
		return Reply{Status: http.StatusUnauthorized, Message: "incorrect API key: " + asked.Key}
	case asked.Model != Model:
		return Reply{Status: http.StatusNotFound, Message: "no such model: " + asked.Model}
	}
	s.mutex.Lock()
	s.asked = append(s.asked, asked)
	answer := s.answer
	s.mutex.Unlock()
	return answer(asked)
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	reply := s.replyTo(r)
	if reply.Status != 0 {
		w.Header().Set("Content-Type", "application/json")
		if reply.RetryAfter != "" {
			w.Header().Set("Retry-After", reply.RetryAfter)
		}
		w.WriteHeader(reply.Status)
		fmt.Fprint(w, s.api.Refusal(reply.Status, reply.Message))
		return
	}
	w.Header().Set("Content-Type", "text/event-stream; charset=utf-8")
	// A network cuts events anywhere, in a character too.
	send := func(events string) {
		for _, half := range []string{events[:len(events)/2], events[len(events)/2:]} {
			fmt.Fprint(w, half)
			w.(http.Flusher).Flush()
		}
	}
	send(s.api.Begin(Counted()))
	for word := range strings.SplitAfterSeq(reply.Text, " ") {
		if word != "" {
			send(s.api.Text(word))
		}
	}
	if send(reply.Raw); reply.Hold != nil {
		select {
		case <-reply.Hold:
		case <-r.Context().Done():
			s.Left <- struct{}{}
			return
		}
	}
	switch {
	case reply.Drop:
		panic(http.ErrAbortHandler)
	case reply.Fail:
		send(s.api.Fail(reply.Message))
	case !reply.Cut:
		send(s.api.End(ai.Ending{Stop: cmp.Or(reply.Stop, ai.Finished), Usage: Counted()}))
	}
}
