package storage_test

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

const digits = "0123456789"

type downloader struct {
	storage.Store
	download func(context.Context, storage.Range) (io.ReadCloser, error)
}

func (d downloader) Download(ctx context.Context, _ string, part storage.Range) (io.ReadCloser, error) {
	return d.download(ctx, part)
}

func readDigits(t *testing.T, size int64) (reader io.ReadSeekCloser, downloads *int) {
	downloads = new(int)
	return storage.NewReader(t.Context(), downloader{download: func(_ context.Context, part storage.Range) (io.ReadCloser, error) {
		*downloads++
		return io.NopCloser(strings.NewReader(digits[part.Offset:])), nil
	}}, "key", size), downloads
}

func TestAReaderReadsAndSeeksNoFurtherThanItsSize(t *testing.T) {
	for _, size := range []int64{10, 6} {
		reader, _ := readDigits(t, size)
		if err := iotest.TestReader(reader, []byte(digits[:size])); err != nil {
			t.Error(err)
		}
	}
	reader, _ := readDigits(t, 11)
	if _, err := io.ReadAll(reader); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a short object gave %v", err)
	}
}

func TestServingDownloadsOnlyToSendBytes(t *testing.T) {
	for _, c := range []struct {
		method, header, value, body string
		status, downloads           int
	}{
		{"GET", "Accept", "*/*", digits, 200, 1},
		{"GET", "Range", "bytes=7-8", "78", 206, 1},
		{"GET", "If-None-Match", `"v1"`, "", 304, 0},
		{"HEAD", "Accept", "*/*", "", 200, 0},
	} {
		reader, downloads := readDigits(t, 10)
		request, reply := httptest.NewRequest(c.method, "/", nil), httptest.NewRecorder()
		request.Header.Set(c.header, c.value)
		reply.Header().Set("ETag", `"v1"`)
		reply.Header().Set("Content-Type", "text/plain")
		http.ServeContent(reply, request, "", time.Time{}, reader)
		if reply.Code != c.status || reply.Body.String() != c.body || *downloads != c.downloads {
			t.Errorf("%+v: got %d %q after %d downloads", c, reply.Code, reply.Body, *downloads)
		}
	}
}

func TestAReaderKeepsItsPlaceWhenItsFileIsSentDirectly(t *testing.T) {
	name := filepath.Join(t.TempDir(), "digits")
	if err := os.WriteFile(name, []byte(digits), 0o600); err != nil {
		t.Fatal(err)
	}
	var file *os.File
	reader := storage.NewReader(t.Context(), downloader{download: func(context.Context, storage.Range) (_ io.ReadCloser, err error) {
		file, err = os.Open(name)
		return file, err
	}}, "key", 10)
	defer reader.Close()
	_, readErr := reader.Read(make([]byte, 2))
	_, lendErr := reader.(syscall.Conn).SyscallConn()
	_, sendErr := file.Read(make([]byte, 5))
	rest, restErr := io.ReadAll(reader)
	if err := errors.Join(readErr, lendErr, sendErr, restErr); err != nil || string(rest) != "789" {
		t.Errorf("the rest is %q: %v", rest, err)
	}
}

func TestAConcurrentCloseEndsAStalledRead(t *testing.T) {
	stalled, ended := make(chan struct{}), make(chan error)
	reader := storage.NewReader(t.Context(), downloader{download: func(ctx context.Context, _ storage.Range) (io.ReadCloser, error) {
		close(stalled)
		<-ctx.Done()
		return nil, ctx.Err()
	}}, "key", 10)
	go func() {
		_, err := io.ReadAll(reader)
		ended <- err
	}()
	<-stalled
	if closeErr, readErr := reader.Close(), <-ended; closeErr != nil || !errors.Is(readErr, context.Canceled) {
		t.Errorf("closing gave %v, and reading %v", closeErr, readErr)
	}
	if _, err := io.ReadAll(reader); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("a later read gave %v", err)
	}
}
