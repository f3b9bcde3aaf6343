package storagetest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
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
	for part, want := range map[storage.Range]string{
		{Length: 1}: "0", {Offset: 2, Length: 3}: "234", {Offset: 7}: "789",
		{Offset: 9, Length: 50}: "9", {Offset: 8, Length: math.MaxInt64}: "89", {Offset: 10}: "", {Offset: 50, Length: 1}: "",
	} {
		if got := s.read("digits", part); got != want {
			s.Errorf("%+v is %q, want %q", part, got, want)
		}
	}
	for _, part := range []storage.Range{{Offset: -1}, {Length: -1}} {
		if _, err := s.store.Download(s.Context(), "digits", part); err == nil {
			s.Errorf("%+v was accepted", part)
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
	for _, key := range []string{"other/gone", "never", "folder", "folder/kept/below"} {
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
	s.lists("b", "b")
	s.lists("b/")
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
	for _, key := range []string{"", "../up", "a/../b", "/root", "a//b", "a/", `a\b`, ".hidden", "a\x00", "a b", "é", "a\n", strings.Repeat("a", 256), strings.Repeat("a/", 300) + "a"} {
		_, downloadErr := s.store.Download(s.Context(), key, storage.Range{})
		_, _, existsErr := s.store.Exists(s.Context(), key)
		_, signErr := s.store.SignedUploadURL(s.Context(), key, storage.SignOptions{Size: 1, Lifetime: time.Minute})
		for _, err := range []error{s.upload(key, "x"), s.store.Delete(s.Context(), key), downloadErr, existsErr, signErr} {
			if err == nil || errors.Is(err, storage.ErrNotFound) {
				s.Errorf("%.40q gave %v", key, err)
			}
		}
	}
	for _, prefix := range []string{"../", "/", "a/../", "."} {
		if s.listError(s.Context(), prefix) == nil {
			s.Errorf("the prefix %q was accepted", prefix)
		}
	}
	s.lists("")
}

func longListing(s subject) {
	keys := make([]string, 1001) // S3 sends 1,000 at a time
	for i := range keys {
		keys[i] = fmt.Sprintf("%04d", i)
		s.must(s.upload(keys[i], ""))
	}
	s.lists("", keys...)
}

func endedContext(s subject) {
	s.must(s.upload("key", "kept"))
	ended, cancel := context.WithCancel(s.Context())
	cancel()
	_, downloadErr := s.store.Download(ended, "key", storage.Range{})
	_, _, existsErr := s.store.Exists(ended, "key")
	for call, err := range map[string]error{
		"Upload":   s.store.Upload(ended, "key", strings.NewReader(""), storage.UploadOptions{}),
		"Download": downloadErr, "Exists": existsErr, "Delete": s.store.Delete(ended, "key"), "List": s.listError(ended, ""),
	} {
		if !errors.Is(err, context.Canceled) {
			s.Errorf("%s gave %v", call, err)
		}
	}
	s.holds("key", "kept")
}
