package emailsmtp

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emersion/go-msgauth/dkim"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
	"github.com/pilcrow-cms/pilcrow/packages/smtptest"
)

// go-mail signs, and go-msgauth verifies what the server received.
func TestDKIM(t *testing.T) {
	rsaKey, _ := rsa.GenerateKey(rand.Reader, 2048)
	rsaPublic, _ := x509.MarshalPKIXPublicKey(&rsaKey.PublicKey)
	edPublic, edKey, _ := ed25519.GenerateKey(nil)
	edPrivate, _ := x509.MarshalPKCS8PrivateKey(edKey)
	rsaFile := string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(rsaKey)}))

	full := emailtest.Message()
	full.Subject, full.Text, full.HTML = "Hello "+strings.Repeat("ü  ", 60), "A first line. \n.\n\n\n", "<p>Grüße</p>"
	full.Cc = []email.Address{{Name: "Büro", Email: "büro@example.org"}}
	full.UnsubscribeURL = "https://example.com/leave"
	full.Attachments = []email.Attachment{{Filename: "a.txt", Data: []byte("a")}}

	for _, c := range []struct {
		name, file, options, domain, kind string
		public                            []byte
	}{
		{"RSA", rsaFile, "", "example.com", "rsa", rsaPublic},
		{"RSA saved on Windows", "\ufeff" + strings.ReplaceAll(rsaFile, "\n", "\r\n"), "", "example.com", "rsa", rsaPublic},
		{"Ed25519", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: edPrivate})), "&dkim_domain=example.net", "example.net", "ed25519", edPublic},
	} {
		t.Run(c.name, func(t *testing.T) {
			file := filepath.Join(t.TempDir(), "dkim.pem")
			if err := os.WriteFile(file, []byte(c.file), 0o600); err != nil {
				t.Fatal(err)
			}
			verify := func(data []byte) error {
				results, err := dkim.VerifyWithOptions(bytes.NewReader(data), &dkim.VerifyOptions{LookupTXT: func(name string) ([]string, error) {
					if name != "cms._domainkey."+c.domain {
						t.Errorf("looked up %s", name)
					}
					return []string{"v=DKIM1; k=" + c.kind + "; p=" + base64.StdEncoding.EncodeToString(c.public)}, nil
				}})
				if err != nil || len(results) != 1 {
					t.Fatalf("%d signatures: %v", len(results), err)
				}
				return results[0].Err
			}
			server := smtptest.Start(t, smtptest.Options{})
			mailer := emailtest.Open(t, Driver(), server.URL()+"&dkim_selector=cms&dkim_key_file="+url.PathEscape(file)+c.options)
			for _, message := range []email.Message{emailtest.Message(), full} {
				data := send(t, mailer, server, message).Data
				if err := verify(data); err != nil {
					t.Errorf("%v\n%s", err, data)
				}
				for _, change := range [][2]string{
					{"A first line", "A forged line"},
					{"\r\nSubject: ", "\r\nSubject: Re: "},
					{"\r\nFrom: ", "\r\nSubject: Another\r\nFrom: "},
					{"\r\nMime-Version: ", "\r\nList-Unsubscribe: <https://example.net/>\r\nMime-Version: "},
				} {
					if verify(bytes.Replace(data, []byte(change[0]), []byte(change[1]), 1)) == nil {
						t.Errorf("the signature survives the change %q", change)
					}
				}
			}
		})
	}
}
