package email_test

import (
	"context"
	"net/url"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

// named puts its host in each receipt, and counts the senders that are open.
type named struct {
	host string
	open *int
}

func (n named) Send(context.Context, email.Message) (email.Receipt, error) {
	return email.Receipt{ID: n.host}, nil
}

func (n named) Close() error {
	*n.open--
	return nil
}

func drivers(open *int) []email.Driver {
	return []email.Driver{{Schemes: []string{"one", "two"}, Open: func(target *url.URL, _ email.Options) (email.Sender, error) {
		*open++
		return named{target.Host, open}, nil
	}}}
}

func TestDriverBySendingDomain(t *testing.T) {
	var open int
	mailer, err := email.Open(drivers(&open), " ONE://default\n", map[string]string{"Example.com": "two://com", "bücher.example": "two://books"}, email.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for from, want := range map[string]string{
		"a@EXAMPLE.com": "two com", "a@Bücher.example": "two books", "a@xn--bcher-kva.example": "two books", "a@news.example.com": "one default",
	} {
		message := full()
		message.From.Email = from
		receipt, err := mailer.Send(t.Context(), message)
		if got := mailer.DriverFor(message.From) + " " + receipt.ID; got != want {
			t.Errorf("%s: got %q, %v; want %q", from, got, err, want)
		}
	}
	if _, err := mailer.Send(t.Context(), email.Message{}); !email.IsPermanent(err) {
		t.Errorf("an empty message: got %v", err)
	}
	if err := mailer.Close(); err != nil || open != 0 {
		t.Errorf("Close left %d senders open: %v", open, err)
	}
}

func TestALaterDriverReplacesAnEarlierOne(t *testing.T) {
	var earlier, later int
	if _, err := email.Open(append(drivers(&earlier), drivers(&later)...), "one:", nil, email.Options{}); err != nil || earlier != 0 || later != 1 {
		t.Errorf("opened %d and %d: %v", earlier, later, err)
	}
}

func TestOpenFailsCleanlyAndKeepsSecrets(t *testing.T) {
	for _, c := range []struct{ domain, url, want string }{
		{"example.org", "three://SECRET", `sending domain example.org: no driver has the scheme "three"; there are: one, two`},
		{"example.org", "", "must start with the scheme"},
		{"example.org", "SECRET", "must start with the scheme"},
		{"example.org", "SECRET:x@host", "must start with the scheme"},
		{"example.org", "one://user:SECRET%zz@host", "percent-encode"},
		{"example.org", "one://user:SECRET é@host", "percent-encode"},
		{"one://SECRET", "example.org", "not a domain name"},
		{"EXAMPLE.com", "one:", "given twice"},
	} {
		var open int
		_, err := email.Open(drivers(&open), "one:", map[string]string{"example.com": "two:", c.domain: c.url}, email.Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(strings.ToUpper(err.Error()), "SECRET") || open != 0 {
			t.Errorf("%v: got %v, with %d senders left open", c, err, open)
		}
	}
}
