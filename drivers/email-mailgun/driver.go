// Package emailmailgun sends mail through Mailgun's API: mailgun://KEY@DOMAIN.
package emailmailgun

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Driver returns the driver for the scheme mailgun.
func Driver() email.Driver {
	return email.Driver{Schemes: []string{"mailgun"}, Open: open}
}

type sender struct {
	*emailkit.Client
	key, domain string
}

func open(target *url.URL, _ email.Options) (email.Sender, error) {
	options, err := emailkit.Options(target, "region", "base_url")
	if err != nil {
		return nil, err
	}
	// Mailgun's own examples write the key as api:KEY.
	key, hasUser := target.User.Password()
	if !hasUser {
		key = target.User.Username()
	}
	const form = "mailgun://KEY@DOMAIN"
	switch {
	case target.User == nil:
		return nil, errors.New("the API key or the domain is missing: " + form)
	case key == "":
		return nil, errors.New("the API key is missing: " + form)
	case !strings.Contains(target.Host, "."): // A key in the domain's place would show in errors.
		return nil, errors.New("the domain is missing: " + form)
	case hasUser && cmp.Or(target.User.Username(), "api") != "api", target.Port() != "", strings.Trim(target.Path, "/") != "":
		return nil, errors.New("the URL must have the form " + form)
	}
	baseURL, err := emailkit.BaseURL(options, "https://api.mailgun.net", "https://api.eu.mailgun.net")
	if err != nil {
		return nil, err
	}
	client, err := emailkit.NewClient(baseURL, key)
	if err != nil {
		return nil, err
	}
	return sender{Client: client, key: key, domain: target.Host}, nil
}

func (s sender) Send(ctx context.Context, message email.Message) (email.Receipt, error) {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	if err := writeForm(form, message); err != nil {
		return email.Receipt{}, err
	}
	reply, err := s.Post(ctx, "/v3/"+url.PathEscape(s.domain)+"/messages.mime", http.Header{
		"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte("api:"+s.key))},
		"Content-Type":  {form.FormDataContentType()},
	}, body.Bytes())
	if err != nil {
		return email.Receipt{}, err
	}
	return reply.Receipt()
}

func writeForm(form *multipart.Writer, message email.Message) error {
	data, err := email.Render(message)
	if err != nil {
		return err
	}
	// Tracking would send sign-in links by way of Mailgun's redirects.
	errs := []error{form.WriteField("o:tracking-clicks", "no")}
	for _, recipient := range message.Recipients() {
		errs = append(errs, form.WriteField("to", recipient.Email))
	}
	file, err := form.CreateFormFile("message", "message.mime")
	if err == nil {
		_, err = file.Write(data)
	}
	return errors.Join(append(errs, err, form.Close())...)
}
