package storagetest

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing/iotest"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

func failedUploads(s subject) {
	s.must(s.upload("old", "before"))
	cancelled, cancel := context.WithCancel(s.Context())
	cancel()
	options := storage.UploadOptions{Size: 10}
	for _, key := range []string{"old", "new"} {
		for what, err := range map[string]error{
			"short":     s.store.Upload(s.Context(), key, io.MultiReader(strings.NewReader("half")), options),
			"broken":    s.store.Upload(s.Context(), key, io.MultiReader(strings.NewReader("half"), iotest.ErrReader(errors.New("cut"))), options),
			"cancelled": s.store.Upload(cancelled, key, strings.NewReader("0123456789"), options),
		} {
			if err == nil {
				s.Errorf("a %s upload succeeded", what)
			}
		}
	}
	s.holds("old", "before")
	s.lists("", "old")
}

func overwriting(s subject) {
	const size = 200_000
	s.must(s.upload("key", strings.Repeat("a", size)))
	var running sync.WaitGroup
	defer running.Wait()
	for _, letter := range []string{"b", "c", "d", "e"} {
		running.Go(func() {
			if err := s.upload("key", strings.Repeat(letter, size)); err != nil {
				s.Error(err)
			}
		})
		if got := s.read("key", storage.Range{}); got == "" || got != strings.Repeat(got[:1], size) {
			s.Errorf("read a mixture, or a part, of %d bytes", len(got))
		}
	}
}

func signedUpload(s subject) {
	signed, err := s.store.SignedUploadURL(s.Context(), "in/coming", storage.SignOptions{Size: 5, ContentType: "image/png", Lifetime: time.Minute})
	if errors.Is(err, errors.ErrUnsupported) {
		return
	}
	s.must(err)
	accepts := func(address, content string) bool {
		request, err := http.NewRequestWithContext(s.Context(), signed.Method, address, strings.NewReader(content))
		s.must(err)
		for name, value := range signed.Headers {
			request.Header.Set(name, value)
		}
		response, err := http.DefaultClient.Do(request)
		s.must(err)
		s.must(response.Body.Close())
		return response.StatusCode/100 == 2
	}
	if accepts(signed.URL, "longer") || accepts(strings.Replace(signed.URL, "coming", "other", 1), "hello") {
		s.Error("another size or key was accepted")
	}
	if !accepts(signed.URL, "hello") {
		s.Fatal("the promised upload was refused")
	}
	s.holds("in/coming", "hello")
	s.lists("", "in/coming")
}
