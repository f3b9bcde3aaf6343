// Package example is a small email driver to learn from. With the URL
// folder:///var/mail it saves each message there as a file that mail programs open.
package example

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Driver returns the driver for the scheme folder.
func Driver() email.Driver {
	return email.Driver{Schemes: []string{"folder"}, Open: open}
}

// open only reads the URL. Whatever can fail for a while belongs in Send, which is tried again.
func open(target *url.URL, _ email.Options) (email.Sender, error) {
	if _, err := emailkit.Options(target); err != nil {
		return nil, err
	}
	path := cmp.Or(target.Path, target.Opaque)
	if path == "" || target.Host != "" {
		return nil, errors.New("the path is missing: folder:///absolute/path or folder:relative/path")
	}
	return folder(path), nil
}

type folder string

func (f folder) Send(_ context.Context, message email.Message) (email.Receipt, error) {
	data, err := email.Render(message)
	if err != nil {
		return email.Receipt{}, err
	}
	// The rendered message leaves Bcc out, so the recipients go on top.
	var file []byte
	for _, recipient := range message.Recipients() {
		file = fmt.Appendf(file, "Delivered-To: %s\r\n", recipient.Email)
	}
	// Attempts share the Message-ID, so another one overwrites the file instead of adding a copy.
	name := fmt.Sprintf("%.12x.eml", sha256.Sum256([]byte(message.MessageID)))
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return email.Receipt{}, err
	}
	if err := os.WriteFile(filepath.Join(string(f), name), append(file, data...), 0o600); err != nil {
		return email.Receipt{}, err
	}
	return email.Receipt{ID: name}, nil
}

func (folder) Close() error { return nil }
