package example

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

func TestConformance(t *testing.T) {
	emailtest.Run(t, Driver(), func(t *testing.T) emailtest.Provider {
		dir := filepath.Join(t.TempDir(), "new folder")
		return emailtest.Provider{
			URL:        (&url.URL{Scheme: "folder", Path: dir}).String(),
			Incomplete: map[string]string{"folder:": "path"},
			Received:   reader(t, dir),
		}
	})
}

// reader lists the mail in dir, in the order that it first saw the files.
func reader(t *testing.T, dir string) func() []emailtest.Mail {
	var received []emailtest.Mail
	seen := map[string]bool{}
	return func() []emailtest.Mail {
		files, _ := os.ReadDir(dir)
		for _, file := range files {
			if seen[file.Name()] {
				continue
			}
			seen[file.Name()] = true
			data, _ := os.ReadFile(filepath.Join(dir, file.Name()))
			mail, err := emailtest.ParseMIME(data, nil)
			if err != nil {
				t.Fatal(err)
			}
			mail.Recipients = strings.Fields(mail.Headers["Delivered-To"])
			delete(mail.Headers, "Delivered-To")
			received = append(received, mail)
		}
		return received
	}
}
