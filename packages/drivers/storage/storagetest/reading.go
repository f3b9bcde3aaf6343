package storagetest

import (
	"errors"
	"io"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

func roundTrip(s subject) {
	for _, content := range []string{"\x00\xff\r\n", "", strings.Repeat("0123456789", 300_000)} {
		s.must(s.upload("a/b/c.bin", content))
		s.holds("a/b/c.bin", content)
		object, found, err := s.store.Exists(s.Context(), "a/b/c.bin")
		if !found || object.Key != "a/b/c.bin" || object.Size != int64(len(content)) || time.Since(object.ModifiedAt).Abs() > time.Hour {
			s.Errorf("got %+v: %v", object, err)
		}
	}
}

func ranges(s subject) {
	s.must(s.upload("digits", "0123456789"))
	for part, want := range map[storage.Range]string{{Length: 1}: "0", {Offset: 2, Length: 3}: "234", {Offset: 7}: "789", {Offset: 9, Length: 50}: "9"} {
		if got := s.read("digits", part); got != want {
			s.Errorf("%+v is %q, want %q", part, got, want)
		}
	}
	reader := storage.NewReader(s.Context(), s.store, "digits", 10)
	_, err := reader.Read(make([]byte, 2))
	s.must(err)
	_, err = reader.Seek(-3, io.SeekEnd)
	s.must(err)
	if tail, err := io.ReadAll(reader); string(tail) != "789" {
		s.Errorf("after a seek came %q: %v", tail, err)
	}
	s.must(reader.Close())
}

func missingKey(s subject) {
	s.must(s.upload("folder/kept", "x"))
	s.must(s.upload("other/gone", "x"))
	for _, key := range []string{"other/gone", "never", "folder"} {
		s.must(s.store.Delete(s.Context(), key))
		if _, err := s.store.Download(s.Context(), key, storage.Range{}); !errors.Is(err, storage.ErrNotFound) {
			s.Errorf("downloading %s gave %v", key, err)
		}
		if _, found, err := s.store.Exists(s.Context(), key); found || err != nil {
			s.Errorf("%s exists: %v", key, err)
		}
	}
	s.lists("", "folder/kept")
}

func listing(s subject) {
	s.lists("")
	for _, key := range []string{"a/1", "a/2/x", "a/20", "ab/1", "b"} {
		s.must(s.upload(key, key))
	}
	s.lists("a/", "a/1", "a/2/x", "a/20")
	s.lists("a/2", "a/2/x", "a/20")
	s.lists("none/")
	for object, err := range s.store.List(s.Context(), "ab/") {
		if object.Size != 4 || object.ModifiedAt.IsZero() {
			s.Errorf("got %+v: %v", object, err)
		}
		break
	}
	for object, err := range s.store.List(s.Context(), "a") {
		s.must(err)
		s.must(s.store.Delete(s.Context(), object.Key))
	}
	s.lists("", "b")
}

func badKeys(s subject) {
	for _, key := range []string{"", "../up", "a/../b", "/root", "a//b", "a/", `a\b`, ".hidden", "a\x00", strings.Repeat("a/", 300) + "a"} {
		_, downloadErr := s.store.Download(s.Context(), key, storage.Range{})
		_, _, existsErr := s.store.Exists(s.Context(), key)
		if s.upload(key, "x") == nil || s.store.Delete(s.Context(), key) == nil || downloadErr == nil || existsErr == nil {
			s.Errorf("%.40q was accepted", key)
		}
	}
	s.lists("")
}
