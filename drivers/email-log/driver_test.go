package emaillog

import (
	"bytes"
	"context"
	"log/slog"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

// inbox reads log records back as mail.
type inbox struct {
	slog.Handler
	mutex sync.Mutex
	mail  []emailtest.Mail
}

func (i *inbox) Handle(_ context.Context, record slog.Record) error {
	attrs := map[string]string{}
	for attr := range record.Attrs {
		attrs[attr.Key] = attr.Value.String()
	}
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.mail = append(i.mail, emailtest.Mail{Recipients: strings.Split(attrs["to"], ", "), Subject: attrs["subject"], Text: attrs["text"]})
	return nil
}

func (i *inbox) received() []emailtest.Mail {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	return slices.Clone(i.mail)
}

func TestConformance(t *testing.T) {
	// The cases run side by side, so each gets its own logger, found by a name in the URL's path.
	var inboxes sync.Map
	driver := Driver()
	driver.Open = func(target *url.URL, _ email.Options) (email.Sender, error) {
		found, _ := inboxes.Load(target.Path)
		target.Path = ""
		return Driver().Open(target, email.Options{Logger: slog.New(found.(*inbox))})
	}
	emailtest.Run(t, driver, func(t *testing.T) emailtest.Provider {
		box := &inbox{Handler: slog.NewTextHandler(t.Output(), nil)}
		inboxes.Store("/"+t.Name(), box)
		return emailtest.Provider{URL: "log:/" + t.Name(), Received: box.received, TextOnly: true}
	})
}

func TestLinkCanBeCopiedAtEveryLevel(t *testing.T) {
	const link = "https://cms.example.com/in?token=a_b-c&next=%2Fadmin"
	message := emailtest.Message()
	message.Text = "Sign in:\n" + link + "\nIt lasts 15 minutes."
	for _, level := range []slog.Level{slog.LevelInfo, slog.LevelWarn, slog.LevelError} {
		var log bytes.Buffer
		logger := slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: level}))
		mailer, err := email.Open([]email.Driver{Driver()}, "log:", nil, email.Options{Logger: logger})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := mailer.Send(t.Context(), message); err != nil || !strings.Contains(log.String(), `links="`+link+`"`) {
			t.Errorf("at level %s: %v, logged %q", level, err, log.String())
		}
	}
}

func TestTakesNoDestination(t *testing.T) {
	for _, text := range []string{"log:mail.log", "log:///var/mail.log", "log://stdout"} {
		if _, err := email.Open([]email.Driver{Driver()}, text, nil, email.Options{}); err == nil {
			t.Errorf("%s was accepted", text)
		}
	}
}
