package emailtest

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

type fixture struct {
	*testing.T
	driver   email.Driver
	provider Provider
	mailer   *email.Mailer
}

func newFixture(t *testing.T, driver email.Driver, provider Provider) *fixture {
	return &fixture{T: t, driver: driver, provider: provider, mailer: Open(t, driver, provider.URL)}
}

// Open opens driver for the length of a test.
func Open(t testing.TB, driver email.Driver, url string) *email.Mailer {
	t.Helper()
	mailer, err := email.Open([]email.Driver{driver}, url, nil, email.Options{})
	if err != nil {
		t.Fatalf("Open: %v", err)
	}
	t.Cleanup(func() {
		if err := mailer.Close(); err != nil {
			t.Errorf("Close: %v", err)
		}
	})
	return mailer
}

// Message returns a small valid message.
func Message() email.Message {
	return email.Message{
		From:    email.Address{Name: "Example", Email: "news@example.com"},
		To:      []email.Address{{Email: "reader@example.org"}},
		Subject: "Hello",
		Text:    "A first line.",
	}
}

// deliver sends message and returns what the provider got.
func (f *fixture) deliver(message email.Message) Mail {
	f.Helper()
	before := len(f.provider.Received())
	receipt, err := f.mailer.Send(f.Context(), message)
	if err != nil {
		f.Fatalf("Send: %v", err)
	}
	if receipt.ID == "" {
		f.Error("the receipt has no ID")
	}
	received := f.provider.Received()
	if len(received) != before+1 {
		f.Fatalf("one Send delivered %d messages", len(received)-before)
	}
	return received[before]
}

func (f *fixture) equal(what string, want, got any) {
	f.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		f.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// explains checks that err mentions word and keeps the secret.
func (f *fixture) explains(err error, word string) {
	f.Helper()
	if err == nil {
		f.Fatalf("no error; want one that mentions %q", word)
	}
	if !strings.Contains(err.Error(), word) {
		f.Errorf("the error %q does not mention %q", err, word)
	}
	if f.provider.Secret != "" && strings.Contains(err.Error(), f.provider.Secret) {
		f.Errorf("the error %q gives the secret away", err)
	}
}
