package storages3_test

import (
	"strings"
	"testing"

	storages3 "github.com/pilcrow-cms/pilcrow/drivers/storage-s3"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage/storagetest"
	"github.com/pilcrow-cms/pilcrow/packages/s3test"
)

func open(url string) (storage.Store, error) {
	return storage.Open([]storage.Driver{storages3.Driver()}, url, storage.Options{})
}

func TestConformance(t *testing.T) {
	storagetest.Run(t, func(t *testing.T) storage.Store {
		store, err := open(strings.Replace(s3test.URL(t), "?", "/some/prefix?", 1))
		if err != nil {
			t.Fatal(err)
		}
		return store
	})
}

func TestAWrongSecretIsAnErrorAndNotAMissingFile(t *testing.T) {
	store, err := open(strings.Replace(s3test.URL(t), "@", "wrong@", 1))
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := store.Exists(t.Context(), "a"); err == nil {
		t.Error("no error")
	}
}

func TestABadURLIsExplainedWithoutItsSecret(t *testing.T) {
	for url, want := range map[string]string{
		"s3://key:hush@":                          "BUCKET",
		"s3://key:hush@minio:9000/files":          "endpoint",
		"s3://hush@files":                         "both a key and its secret",
		"s3://key:12/hush@files":                  "percent-encode",
		"s3://key:hush/more@files":                "percent-encode",
		"s3://key:hush@files?endpoint=minio:9000": "origin",
		"s3://key:hush@files?regoin=x":            "regoin",
		"s3://key:hush@files/a%20b":               "prefix",
		"gs://key:hush@files":                     "scheme of a driver: s3",
	} {
		if _, err := open(url); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%s: got %v, want %q", url, err, want)
		}
	}
}
