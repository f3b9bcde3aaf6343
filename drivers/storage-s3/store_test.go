package storages3

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage/storagetest"
	"github.com/pilcrow-cms/pilcrow/packages/s3test"
)

func mustOpen(tb testing.TB, url string) store {
	opened, err := storage.Open([]storage.Driver{Driver()}, url, storage.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return opened.(store)
}

func TestConformance(t *testing.T) {
	storagetest.Run(t, func(t *testing.T) storage.Store {
		return mustOpen(t, strings.Replace(s3test.URL(t), "?", "/some/prefix?", 1))
	})
}

func BenchmarkLargeFile(b *testing.B) { storagetest.BenchmarkLargeFile(b, mustOpen(b, s3test.URL(b))) }

func TestAWrongSecretIsRefusedAndNotTakenForAMissingFile(t *testing.T) {
	s := mustOpen(t, strings.Replace(s3test.URL(t), "@", "wrong@", 1))
	_, _, existsErr := s.Exists(t.Context(), "a")
	_, downloadErr := s.Download(t.Context(), "a", storage.Range{})
	var listErr error
	for _, listErr = range s.List(t.Context(), "") {
		break
	}
	uploadErr := s.Upload(t.Context(), "a", strings.NewReader("x"), storage.UploadOptions{Size: 1})
	for i, err := range []error{existsErr, downloadErr, listErr, uploadErr, s.Delete(t.Context(), "a")} {
		if err == nil || errors.Is(err, storage.ErrNotFound) || strings.Contains(err.Error(), "wrong") {
			t.Errorf("call %d gave %v", i, err)
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestACancelledUploadLeavesNoPartsToPayFor(t *testing.T) {
	s := mustOpen(t, s3test.URL(t))
	unfinished := func() int {
		result, err := s.client.ListMultipartUploads(t.Context(), s.bucket, "", "", "", "", 10)
		if err != nil {
			t.Fatal(err)
		}
		return len(result.Uploads)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var during int
	body := io.MultiReader(strings.NewReader(strings.Repeat("x", partSize)), readerFunc(func([]byte) (int, error) {
		during = unfinished()
		cancel()
		return 0, io.EOF
	}))
	err := s.Upload(ctx, "a", body, storage.UploadOptions{Size: -1})
	if after := unfinished(); !errors.Is(err, context.Canceled) || during != 1 || after != 0 {
		t.Errorf("%d unfinished during the upload and %d after: %v", during, after, err)
	}
}

func TestAPartThatABusyServerTurnsAwayIsSentAgain(t *testing.T) {
	address, endpoint, _ := strings.Cut(s3test.URL(t), "endpoint=")
	target, err := url.Parse(endpoint)
	if err != nil {
		t.Fatal(err)
	}
	var seen sync.Map
	busy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, again := seen.LoadOrStore(r.Method+r.RequestURI, true); again || r.Method != http.MethodPut {
			httputil.NewSingleHostReverseProxy(target).ServeHTTP(w, r)
			return
		}
		_, _ = io.Copy(io.Discard, r.Body)
		w.WriteHeader(http.StatusServiceUnavailable)
	}))
	defer busy.Close()
	s := mustOpen(t, address+"endpoint="+busy.URL)
	for _, size := range []int64{5, partSize + 5} {
		err := s.Upload(t.Context(), "a", io.MultiReader(strings.NewReader(strings.Repeat("x", int(size)))), storage.UploadOptions{Size: size})
		if object, _, _ := s.Exists(t.Context(), "a"); err != nil || object.Size != size {
			t.Errorf("stored %d of %d bytes: %v", object.Size, size, err)
		}
	}
}
