package storagetest

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

func signedUpload(s subject) {
	signed, supported := s.sign(time.Minute)
	if !supported {
		return
	}
	altered := signed
	altered.URL = strings.Replace(signed.URL, "coming", "other", 1)
	for what, accepted := range map[string]bool{
		"a longer body": s.accepts(signed, "longer"), "a shorter body": s.accepts(signed, "less"), "another key": s.accepts(altered, "hello"),
	} {
		if accepted {
			s.Errorf("%s was accepted", what)
		}
	}
	s.lists("")
	if !s.accepts(signed, "hello") {
		s.Fatal("the promised upload was refused")
	}
	s.holds("in/coming", "hello")
	if _, err := s.store.SignedUploadURL(s.Context(), "any", storage.SignOptions{Size: -1, Lifetime: time.Minute}); err == nil {
		s.Error("an upload of any size was signed")
	}
}

func signedExpiry(s subject) {
	signed, supported := s.sign(time.Second)
	if !supported {
		return
	}
	time.Sleep(2100 * time.Millisecond) // a server may count in whole seconds
	if s.accepts(signed, "hello") {
		s.Error("an expired URL was accepted")
	}
	s.lists("")
}

func (s subject) sign(lifetime time.Duration) (signed storage.SignedUpload, supported bool) {
	signed, err := s.store.SignedUploadURL(s.Context(), "in/coming", storage.SignOptions{Size: 5, ContentType: "image/png", Lifetime: lifetime})
	if errors.Is(err, errors.ErrUnsupported) {
		return signed, false
	}
	s.must(err)
	return signed, true
}

func (s subject) accepts(signed storage.SignedUpload, content string) bool {
	request, err := http.NewRequestWithContext(s.Context(), signed.Method, signed.URL, strings.NewReader(content))
	s.must(err)
	request.Close = true // a server may drop the connection on which it refused a body
	for name, value := range signed.Headers {
		request.Header.Set(name, value)
	}
	response, err := http.DefaultClient.Do(request)
	s.must(err)
	s.must(response.Body.Close())
	return response.StatusCode/100 == 2
}
