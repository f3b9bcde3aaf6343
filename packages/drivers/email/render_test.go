package email_test

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/emersion/go-ical"
	"github.com/google/go-cmp/cmp"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailtest"
)

func rendered(t *testing.T, message email.Message) ([]byte, emailtest.Mail) {
	t.Helper()
	data, err := email.Render(message)
	if err != nil {
		t.Fatal(err)
	}
	mail, err := emailtest.ParseMIME(data, nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, data)
	}
	return data, mail
}

func TestStructure(t *testing.T) {
	data, _ := rendered(t, full())
	var got []string
	for _, match := range regexp.MustCompile(`Content-Type: ([\w/]+)`).FindAllSubmatch(data, -1) {
		got = append(got, string(match[1]))
	}
	want := "multipart/mixed multipart/alternative text/plain multipart/related text/html image/png text/calendar application/ics"
	if strings.Join(got, " ") != want || bytes.Contains(data, []byte("bcc@")) {
		t.Errorf("want the parts %s and no Bcc in:\n%s", want, data)
	}
}

func TestOneClickNeedsHTTPS(t *testing.T) {
	message := full()
	message.UnsubscribeURL = "http://localhost/leave"
	if _, mail := rendered(t, message); mail.Headers["List-Unsubscribe"] == "" || mail.Headers["List-Unsubscribe-Post"] != "" {
		t.Errorf("got %v", mail.Headers)
	}
}

func TestTypedTextStaysText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "word", " ", "  ", "\t", "é", "🎉", `"`, `\`, ",", ";", ":", "<", ">", "(", "@", "=", "?", "_", "%", "'", "=?utf-8?q?x?=", "--"}
	typed := func(most int) string {
		text := "x"
		for range random.IntN(most) {
			text += pieces[random.IntN(len(pieces))]
		}
		return text + "x"
	}
	name := func() string { return strings.Join(strings.Fields(typed(18)), " ") }
	for range 1000 {
		want := full()
		want.Invite = nil
		want.Subject, want.From.Name, want.To[0].Name, want.Attachments[0].Filename = typed(60), name(), name(), name()
		want.Text = typed(60) + " \n" + typed(60)
		data, got := rendered(t, want)
		if diff := cmp.Diff(
			[]any{want.Subject, want.From, want.To, want.Attachments, want.Text},
			[]any{got.Subject, got.From, got.To, got.Files, got.Text},
		); diff != "" || bytes.ContainsFunc(data, func(r rune) bool { return r > 127 }) {
			t.Fatalf("changed, or not ASCII:\n%s\n%s", diff, data)
		}
	}
}

// golang-ical writes the invite, and go-ical reads it.
func TestInvite(t *testing.T) {
	message := full()
	message.To[0].Name = `Sales; "North": O'Neil, x`
	message.Invite.Summary = `Launch; one, two \n ` + strings.Repeat("ü", 80)
	message.Invite.Description = "One\r\nEND:VEVENT\rATTENDEE:mailto:x@example.net"
	file := prepared(t, message).Files()[1]
	calendar, err := ical.NewDecoder(bytes.NewReader(file.Data)).Decode()
	if err != nil || len(calendar.Events()) != 1 {
		t.Fatalf("%v\n%s", err, file.Data)
	}
	event := calendar.Events()[0].Props
	got := []string{file.ContentType, calendar.Props.Get("METHOD").Value}
	for _, name := range []string{"SUMMARY", "DESCRIPTION", "UID", "STATUS", "LOCATION"} {
		text, _ := event.Text(name)
		got = append(got, text)
	}
	for _, name := range []string{"SEQUENCE", "DTSTAMP", "DTSTART", "DTEND", "ORGANIZER", "ATTENDEE"} {
		for _, property := range event.Values(name) {
			got = append(got, property.Params.Get("CN")+property.Value)
		}
	}
	want := []string{
		"text/calendar; charset=utf-8; method=CANCEL", "CANCEL",
		message.Invite.Summary, "One\nEND:VEVENT\nATTENDEE:mailto:x@example.net", "u", "CANCELLED", "L",
		"2", "20300102T030405Z", "20300506T070000Z", "20300506T080000Z",
		"mailto:help@example.com", "Sales North O’Neil xmailto:to@example.org", "mailto:cc@example.org",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s\n%s", diff, file.Data)
	}
}
