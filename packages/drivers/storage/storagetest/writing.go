package storagetest

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"testing/iotest"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// large is long enough for a driver to send in parts, and a round number of them.
const large = 16 << 20

func noise(size int64) io.Reader { return io.LimitReader(rand.NewChaCha8([32]byte{}), size) }

func unknownSize(s subject) {
	for _, size := range []int64{0, 1, large, large + 1} {
		s.must(s.store.Upload(s.Context(), "key", noise(size), storage.UploadOptions{Size: -1}))
		want, err := io.ReadAll(noise(size))
		s.must(err)
		s.holds("key", string(want))
	}
}

// cancelling ends a context when it is read, and is empty.
type cancelling func()

func (c cancelling) Read([]byte) (int, error) {
	c()
	return 0, io.EOF
}

func failedUploads(s subject) {
	s.must(s.upload("old", "before"))
	broken := errors.New("broken")
	for key, size := range map[string]int64{"old": 10, "in/new": 10, "empty": 0, "large": large} {
		for _, declared := range []int64{size, -1} {
			// A request that is cut off ends in ErrUnexpectedEOF, which is easily taken for the end.
			for _, cause := range []error{broken, io.ErrUnexpectedEOF, context.Canceled} {
				ctx, cancel := context.WithCancel(s.Context())
				end := iotest.ErrReader(cause)
				if errors.Is(cause, context.Canceled) {
					end = cancelling(cancel)
				}
				err := s.store.Upload(ctx, key, io.MultiReader(noise(size), end), storage.UploadOptions{Size: declared})
				if cancel(); !errors.Is(err, cause) {
					s.Errorf("%d bytes declared as %d and then %q gave %v", size, declared, cause, err)
				}
			}
		}
		if s.store.Upload(s.Context(), key, noise(size), storage.UploadOptions{Size: size + 1}) == nil {
			s.Errorf("%d bytes passed for one more", size)
		}
		if s.store.Upload(s.Context(), key, noise(size+1), storage.UploadOptions{Size: size}) == nil {
			s.Errorf("%d bytes passed for one fewer", size+1)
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
