package emailtest

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
)

// API describes a provider's HTTP API, from which Start makes a Provider on loopback.
type API struct {
	// URL returns the driver's URL for an API at baseURL.
	URL func(baseURL string) string
	// Secret and Incomplete are as in Provider.
	Secret     string
	Incomplete map[string]string
	// Read checks a request as the provider would. An error is answered with Fail and 400.
	Read func(*http.Request) (Mail, error)
	// Succeed answers a request that Read took.
	Succeed func(http.ResponseWriter)
	// Fail answers with an error in the provider's own form.
	Fail func(w http.ResponseWriter, status int, reason string)
}

// Start serves the API until the test ends. Pass it to Run.
func (a API) Start(t *testing.T) Provider {
	stand := &standIn{api: a, ended: t.Context().Done()}
	server := httptest.NewUnstartedServer(stand)
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			stand.locked(func() { stand.contacts++ })
		}
	}
	server.Start()
	t.Cleanup(server.Close)
	return Provider{
		URL: a.URL(server.URL), Secret: a.Secret, Incomplete: a.Incomplete,
		Behave: func(behaviour Behaviour) { stand.locked(func() { stand.behaviour = behaviour }) },
		Received: func() (received []Mail) {
			stand.locked(func() { received = slices.Clone(stand.received) })
			return received
		},
		Contacts: func() (contacts int) {
			stand.locked(func() { contacts = stand.contacts })
			return contacts
		},
	}
}

type standIn struct {
	api   API
	ended <-chan struct{}

	mutex     sync.Mutex
	behaviour Behaviour
	received  []Mail
	contacts  int
}

func (s *standIn) locked(change func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change()
}

func (s *standIn) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var behaviour Behaviour
	s.locked(func() { behaviour = s.behaviour })
	mail, err := s.api.Read(r)
	_, _ = io.Copy(io.Discard, r.Body)
	switch {
	case err != nil:
		s.api.Fail(w, http.StatusBadRequest, err.Error())
	case behaviour == Defer:
		s.api.Fail(w, http.StatusTooManyRequests, Reason+" "+s.api.Secret)
	case behaviour == Refuse:
		s.api.Fail(w, http.StatusBadRequest, Reason+" "+s.api.Secret)
	case behaviour == Hang:
		<-s.ended
	case behaviour == Disconnect:
		panic(http.ErrAbortHandler)
	default:
		s.locked(func() { s.received = append(s.received, mail) })
		s.api.Succeed(w)
	}
}
