package email_test

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

// stored is the JSON that queued mail has. It must open whole in every release.
const stored = `{"from":{"name":"Example","email":"news@example.com"},"to":[{"name":"To","email":"to@example.org"}],` +
	`"cc":[{"email":"cc@example.org"}],"bcc":[{"email":"bcc@example.org"}],"replyTo":[{"email":"help@example.com"}],` +
	`"subject":"Launch","text":"Text","html":"HTML","attachments":[{"filename":"a.png","contentType":"image/png","data":"AQI=","contentId":"a"}],` +
	`"invite":{"uid":"u","sequence":2,"cancelled":true,"summary":"S","description":"D","location":"L","start":"2030-05-06T09:00:00+02:00","end":"2030-05-06T10:00:00+02:00"},` +
	`"messageId":"c@example.com","date":"2030-01-02T03:04:05Z","inReplyTo":"b@example.com","references":["a@example.com"],"unsubscribeUrl":"https://example.com/leave"}`

func full() (message email.Message) {
	if err := json.Unmarshal([]byte(stored), &message); err != nil {
		panic(err)
	}
	return message
}

func prepared(t *testing.T, message email.Message) email.Message {
	t.Helper()
	message, err := email.Prepare(message)
	if err != nil {
		t.Fatal(err)
	}
	return message
}

func TestStoredForm(t *testing.T) {
	if got, _ := json.Marshal(prepared(t, full())); string(got) != stored {
		t.Errorf("got  %s\nwant %s", got, stored)
	}
}

func TestPrepareFillsInOnce(t *testing.T) {
	bare := func() email.Message {
		m := full()
		m.Text, m.MessageID, m.Date, m.References, m.InReplyTo = "", "", time.Time{}, nil, "<b@example.com>"
		m.From.Email, m.Attachments[0].ContentType, m.Invite.UID = " News@Bücher.example ", "", ""
		m.From.Name = " Daily \t News"
		return m
	}
	given := bare()
	once := prepared(t, given)
	got := []any{once.Text, once.From.String(), once.References, once.Attachments[0].ContentType, once.Invite.UID, once.Date.IsZero()}
	want := []any{"HTML", `"Daily News" <News@xn--bcher-kva.example>`, []string{"b@example.com"}, "image/png", once.MessageID, false}
	for what, diff := range map[string]string{
		"filled in": cmp.Diff(want, got), "prepared again": cmp.Diff(once, prepared(t, once)), "the caller's message": cmp.Diff(bare(), given),
	} {
		if diff != "" {
			t.Errorf("%s:\n%s", what, diff)
		}
	}
	if !strings.HasSuffix(once.MessageID, "@xn--bcher-kva.example") || once.MessageID == prepared(t, given).MessageID {
		t.Errorf("the Message-ID %q is not new and of the sender's domain", once.MessageID)
	}
}

// stringsIn finds every string of a message, so that a field added later is checked too.
func stringsIn(value reflect.Value, path string, found map[string]reflect.Value) map[string]reflect.Value {
	switch value = reflect.Indirect(value); value.Kind() {
	case reflect.String:
		found[path] = value
	case reflect.Slice:
		stringsIn(value.Index(0), path, found)
	case reflect.Struct:
		for field, inner := range value.Fields() {
			if field.IsExported() {
				stringsIn(inner, path+"."+field.Name, found)
			}
		}
	}
	return found
}

func TestEveryStringIsChecked(t *testing.T) {
	bodies := []string{".Text", ".HTML", ".Invite.Description"}
	for path := range stringsIn(reflect.ValueOf(full()), "", map[string]reflect.Value{}) {
		for suffix, want := range map[string]string{
			"\r\nBcc: x@example.net": "line break", "\n": "line break", "\r": "line break", "\u2028": "line break", "\x00": "character", "\xff": "UTF-8",
		} {
			message := full()
			field := stringsIn(reflect.ValueOf(&message), "", map[string]reflect.Value{})[path]
			field.SetString(field.String() + suffix)
			_, err := email.Prepare(message)
			if want == "line break" && slices.Contains(bodies, path) {
				want = "<nil>"
			}
			if !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%s with %q: got %v, want %q", path, suffix, err, want)
			}
		}
	}
}

func TestPrepareNamesTheFault(t *testing.T) {
	for want, spoil := range map[string]func(*email.Message){
		"From header: the address is missing":      func(m *email.Message) { m.From = email.Address{} },
		"To header needs":                          func(m *email.Message) { m.To = nil },
		`Cc header: "a@example.org, b@example.org`: func(m *email.Message) { m.Cc[0].Email = "a@example.org, b@example.org" },
		`Bcc header: "B <b@example.org>"`:          func(m *email.Message) { m.Bcc[0].Email = "B <b@example.org>" },
		"52 recipients; the limit is 50":           func(m *email.Message) { m.To = slices.Repeat(m.To, 50) },
		"Subject is missing":                       func(m *email.Message) { m.Subject = " " },
		"Subject is longer than 900":               func(m *email.Message) { m.Subject = strings.Repeat("x", 901) },
		"needs Text or HTML":                       func(m *email.Message) { m.Text, m.HTML = "", "" },
		"the limit is 16 MiB":                      func(m *email.Message) { m.Attachments[0].Data = make([]byte, 16<<20) },
		"101 attachments":                          func(m *email.Message) { m.Attachments = slices.Repeat(m.Attachments, 101) },
		"attachment 1: the file is empty":          func(m *email.Message) { m.Attachments[0].Data = nil },
		"attachment 1: the file name is missing":   func(m *email.Message) { m.Attachments[0].Filename = "" },
		`"png" is not a content type`:              func(m *email.Message) { m.Attachments[0].ContentType = "png" },
		"attachment 2 repeats":                     func(m *email.Message) { m.Attachments = slices.Repeat(m.Attachments, 2) },
		"no HTML to show it":                       func(m *email.Message) { m.HTML = "" },
		"Message-ID must have the form":            func(m *email.Message) { m.MessageID = "abc" },
		"unsubscribe URL must start":               func(m *email.Message) { m.UnsubscribeURL = "javascript:x" },
		"unsubscribe URL must be ASCII":            func(m *email.Message) { m.UnsubscribeURL += ">,<https://example.net" },
		"an end after it":                          func(m *email.Message) { m.Invite.End = m.Invite.Start },
	} {
		message := full()
		spoil(&message)
		if _, err := email.Prepare(message); !email.IsPermanent(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a permanent error with %q", err, want)
		}
	}
}

func TestParseAddress(t *testing.T) {
	for text, want := range map[string]email.Address{
		" news@example.com\n":           {Email: "news@example.com"},
		`"Café, Inc." <news@localhost>`: {Name: "Café, Inc.", Email: "news@localhost"},
		"büro@bücher.example":           {Email: "büro@bücher.example"},

		"": {}, "news": {}, "news@": {}, "a@example.com, b@example.com": {}, `"a b"@example.com`: {}, `"a@b"@example.com`: {}, "a@example..com": {},
		"News\r\n <news@example.com>": {}, "=?utf-8?q?a=0D=0Ab?= <news@example.com>": {},
	} {
		if got, err := email.ParseAddress(text); got != want || (err != nil) != (want.Email == "") {
			t.Errorf("%q: got %#v, %v", text, got, err)
		}
	}
}

func TestDerivedText(t *testing.T) {
	for html, want := range map[string]string{
		"<head><title>T</title><style>p{}</style></head><h1>Hi</h1>\n<p>One\n  <b>two</b><br>3 &lt; 4</p>": "Hi\n\nOne two\n3 < 4",

		`Go <a href="https://example.com/?a=1&amp;copy=2">here</a>.`:       "Go here <https://example.com/?a=1&copy=2>.",
		`<a href="https://example.com/">https://example.com/</a>`:          "https://example.com/",
		`<a href="https://example.com/"><img alt="Home">`:                  "Home <https://example.com/>",
		"<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></table>":       "a b\nc",
		"<ul><li>a<li>b</ul><pre>x\n  y</pre><!-- z --><script>z</script>": "- a\n- b\n\nx\n  y",
		`<img src="cid:a">`: "Launch",
	} {
		message := full()
		message.Text, message.HTML = "", html
		if got := prepared(t, message).Text; got != want {
			t.Errorf("%s:\ngot  %q\nwant %q", html, got, want)
		}
	}
}
