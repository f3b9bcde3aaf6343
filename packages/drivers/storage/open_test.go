package storage_test

import (
	"errors"
	"net/url"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

func TestOpenPicksADriverOrExplainsWithoutTheSecret(t *testing.T) {
	driver := func(name string, schemes ...string) storage.Driver {
		return storage.Driver{Schemes: schemes, Open: func(_ *url.URL, options storage.Options) (storage.Store, error) {
			return nil, errors.New(name + " in " + options.DataDir)
		}}
	}
	drivers := []storage.Driver{driver("first", "b", "a"), driver("second", "b")}
	for url, want := range map[string]string{
		" A:\r\n":               "first in data",
		"b://key:hush@files":    "second in data",
		"a:/home/me@work":       "first in data",
		"":                      "driver: a, b",
		"hush:key@files":        "driver: a, b",
		"a://key:hush/x@files":  "percent-encode",
		"a://key:12/hush@files": "percent-encode",
		"a://key:?hush@files":   "percent-encode",
		"a://key:#hush@files":   "percent-encode",
		"a://key:hush%@files":   "percent-encode",
	} {
		_, err := storage.Open(drivers, url, storage.Options{DataDir: "data"})
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%q: got %v, want %q", url, err, want)
		}
	}
}
