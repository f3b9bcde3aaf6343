package storages3

import (
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
)

// setVariables replaces the AWS variables with NAME=value pairs, named without their AWS_.
func setVariables(t *testing.T, pairs string) {
	for name := range strings.FieldsSeq("ACCESS_KEY_ID SECRET_ACCESS_KEY SESSION_TOKEN REGION DEFAULT_REGION ENDPOINT_URL ENDPOINT_URL_S3") {
		t.Setenv("AWS_"+name, "")
	}
	for pair := range strings.FieldsSeq(pairs) {
		name, value, _ := strings.Cut(pair, "=")
		t.Setenv("AWS_"+name, value+"\r\n")
	}
}

func TestABadConfigurationIsExplainedWithoutItsSecret(t *testing.T) {
	for _, c := range []struct{ url, variables, want string }{
		{"s3://key:hush@", "", "bucket is missing"},
		{"s3://key:hush@minio:9000/files", "", "?endpoint="},
		{"s3://hush@files", "SECRET_ACCESS_KEY=hush", "secret is missing"},
		{"s3://:hush@files", "ACCESS_KEY_ID=key", "key is missing"},
		{"s3://files", "", "credentials are missing"},
		{"s3://files", "ACCESS_KEY_ID=key", "AWS_SECRET_ACCESS_KEY is missing"},
		{"s3://files", "SECRET_ACCESS_KEY=hush", "AWS_ACCESS_KEY_ID is missing"},
		{"s3://files?credentials=hush", "", "can only be role"},
		{"s3://key:hush@files", "", "region is missing"},
		{"s3://key:hush@files?endpoint=minio:9000", "", "origin"},
		{"s3://key:hush@files?endpoint=http://minio/files", "", "without the bucket"},
		{"s3://key:hush@files", "ENDPOINT_URL=http://key:hush@minio", "origin"},
		{"s3://key:hush@files?secret=hush", "", `unknown option "secret"`},
		{"s3://key:hush@files?region=", "", "region needs one value"},
		{"s3://key:hush@files?region=a&region=b", "", "region needs one value"},
		{"s3://key:hush@files?region=a;b", "", "malformed"},
		{"s3://key:hush@files/a%20b", "", "prefix"},
	} {
		setVariables(t, c.variables)
		_, err := storage.Open([]storage.Driver{Driver()}, c.url, storage.Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestTheURLWinsOverTheVariablesAndSigningContactsNobody(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ConnState = func(net.Conn, http.ConnState) { t.Error("the server was contacted") }
	server.Start()
	defer server.Close()
	variables := "ACCESS_KEY_ID=outer SECRET_ACCESS_KEY=hush SESSION_TOKEN=token REGION=north ENDPOINT_URL=" + server.URL
	for _, c := range []struct{ url, variables, want string }{
		{"s3://files/a/b/", variables, "/files/a/b/key? =outer%2F %2Fnorth%2F Token=token"},
		{"s3://inner:hush@files?region=south", variables, "/files/key? =inner%2F %2Fsouth%2F"},
		{"s3://inner:hush@files?endpoint=" + server.URL, "", "%2Fus-east-1%2F"},
	} {
		setVariables(t, c.variables)
		signed, err := mustOpen(t, c.url).SignedUploadURL(t.Context(), "key", storage.SignOptions{Lifetime: time.Minute})
		for want := range strings.FieldsSeq(server.URL + " " + c.want) {
			if !strings.Contains(signed.URL, want) || strings.Contains(signed.URL, "hush") {
				t.Errorf("%s: want %s in %s: %v", c.url, want, signed.URL, err)
			}
		}
	}
}
