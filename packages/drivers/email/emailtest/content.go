package emailtest

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
)

func addressed() email.Message {
	message := Message()
	message.From.Name = "Café, Inc."
	message.To = []email.Address{{Name: `Sales, "North" <x@example.net>`, Email: "a+tag@example.org"}, {Email: "b@example.org"}}
	message.Cc = []email.Address{{Name: "編集部", Email: "c@example.org"}}
	message.Bcc = []email.Address{{Email: "hidden@example.org"}, {Email: "B@example.org"}}
	message.ReplyTo = []email.Address{{Name: "Help", Email: "help@example.com"}, {Email: "desk@example.com"}}
	return message
}

func recipients(f *fixture) {
	got := slices.Sorted(slices.Values(f.deliver(addressed()).Recipients))
	f.equal("recipients", []string{"a+tag@example.org", "b@example.org", "c@example.org", "hidden@example.org"}, got)
}

func addresses(f *fixture) {
	want := addressed()
	got := f.deliver(want)
	f.equal("From", want.From, got.From)
	f.equal("To", want.To, got.To)
	f.equal("Cc", want.Cc, got.Cc)
	f.equal("Reply-To", want.ReplyTo, got.ReplyTo)
	if strings.Contains(fmt.Sprint(got.Headers), "hidden@") {
		f.Errorf("the headers show a Bcc address: %v", got.Headers)
	}
}

func awkwardText(f *fixture) {
	for _, subject := range []string{"Grüße, 世界 🎉 " + strings.Repeat("é", 200), "=?utf-8?q?not_encoded?=  100% <b>", strings.Repeat("x", 300)} {
		want := Message()
		want.Subject = subject
		want.Text = "Grüße 🎉\n.\n..two dots\nFrom here, a space \n=3D\t" + strings.Repeat("long ", 400) + "\nhttps://example.com/?a=1&b=%20"
		want.HTML = "<p>Grüße &amp; 🎉</p>\n.\n" + strings.Repeat("<b>x</b>", 400)
		got := f.deliver(want)
		f.equal("subject", want.Subject, got.Subject)
		f.equal("text", want.Text, got.Text)
		if !f.provider.TextOnly {
			f.equal("HTML", want.HTML, got.HTML)
		}
	}
}

func derivedText(f *fixture) {
	message := Message()
	message.Text, message.HTML = "", `<p><a href="https://example.com/in?a=1&amp;b=2">Sign in</a></p>`
	f.equal("text", "Sign in <https://example.com/in?a=1&b=2>", f.deliver(message).Text)
}

func attachments(f *fixture) {
	everyByte := make([]byte, 100_000)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	want := Message()
	want.HTML = `<img src="cid:logo" alt="Logo">`
	want.Attachments = []email.Attachment{
		{Filename: "logo.png", ContentType: "image/png", Data: []byte("\x89PNG\r\n\x1a\n"), ContentID: "logo"},
		{Filename: "Übersicht 2030.bin", ContentType: "application/octet-stream", Data: everyByte},
		{Filename: "prices.csv", ContentType: "text/csv; charset=windows-1252", Data: []byte("caf\xe9\n1\r\n")},
	}
	got := f.deliver(want).Files
	// Not every provider takes a content type's parameters.
	for _, files := range [][]email.Attachment{want.Attachments, got} {
		for i := range files {
			files[i].ContentType, _, _ = strings.Cut(files[i].ContentType, ";")
		}
		slices.SortFunc(files, func(a, b email.Attachment) int { return strings.Compare(a.Filename, b.Filename) })
	}
	f.equal("files", want.Attachments, got)
}

func invite(f *fixture) {
	start := time.Date(2030, 5, 6, 9, 0, 0, 0, time.UTC)
	message := Message()
	message.Invite = &email.Invite{UID: "launch@example.com", Start: start, End: start.Add(time.Hour)}
	for _, file := range f.deliver(message).Files {
		if strings.HasPrefix(file.ContentType, "text/calendar") {
			for _, want := range []string{"method=REQUEST", "UID:launch@example.com\r\n", "DTSTART:20300506T090000Z\r\n"} {
				if got := file.ContentType + "\n" + string(file.Data); !strings.Contains(got, want) {
					f.Errorf("the invite lacks %q:\n%s", want, got)
				}
			}
			return
		}
	}
	f.Error("no text/calendar part arrived")
}

func headers(f *fixture) {
	message := Message()
	message.MessageID, message.InReplyTo = "third@example.com", "second@example.com"
	message.References = []string{"first@example.com", "second@example.com"}
	message.UnsubscribeURL = "https://example.com/leave?token=" + strings.Repeat("t", 200)
	got := map[string]string{}
	for name, value := range f.deliver(message).Headers {
		got[strings.ToLower(name)] = value
	}
	for name, want := range map[string]string{
		"message-id":            "<third@example.com>",
		"in-reply-to":           "<second@example.com>",
		"references":            "<first@example.com> <second@example.com>",
		"list-unsubscribe":      "<" + message.UnsubscribeURL + ">",
		"list-unsubscribe-post": "List-Unsubscribe=One-Click",
	} {
		f.equal(name, want, got[name])
	}
}

func concurrentSends(f *fixture) {
	var want, got []string
	var senders sync.WaitGroup
	for i := range 12 {
		message := Message()
		message.Subject, message.Text = fmt.Sprintf("Subject %02d", i), fmt.Sprintf("Text %02d", i)
		want = append(want, message.Subject+", "+message.Text)
		senders.Go(func() {
			if _, err := f.mailer.Send(f.Context(), message); err != nil {
				f.Errorf("Send: %v", err)
			}
		})
	}
	senders.Wait()
	for _, mail := range f.provider.Received() {
		got = append(got, mail.Subject+", "+mail.Text)
	}
	slices.Sort(got)
	f.equal("messages", want, got)
}
