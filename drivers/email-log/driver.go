// Package emaillog writes mail to the log instead of sending it. Its URL is "log:".
package emaillog

import (
	"context"
	"errors"
	"log/slog"
	"net/url"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email/emailkit"
)

// Driver returns the driver for the scheme log.
func Driver() email.Driver {
	return email.Driver{Schemes: []string{"log"}, Open: open}
}

func open(target *url.URL, options email.Options) (email.Sender, error) {
	if target.Opaque != "" || target.User != nil || target.Host != "" || target.Path != "" {
		return nil, errors.New(`the URL is "log:" with nothing after it`)
	}
	if _, err := emailkit.Options(target); err != nil {
		return nil, err
	}
	return sender{options.Logger}, nil
}

type sender struct{ logger *slog.Logger }

func (s sender) Send(ctx context.Context, message email.Message) (email.Receipt, error) {
	var recipients, files []string
	for _, recipient := range message.Recipients() {
		recipients = append(recipients, recipient.Email)
	}
	for _, file := range message.Files() {
		files = append(files, file.Filename)
	}
	attrs := []any{"from", message.From.Email, "to", strings.Join(recipients, ", "), "subject", message.Subject, "text", message.Text}
	if len(files) > 0 {
		attrs = append(attrs, "files", strings.Join(files, ", "))
	}
	// In the text, a link runs into the escaped line break after it. Here it can be copied.
	if links := linksIn(message.Text); len(links) > 0 {
		attrs = append(attrs, "links", strings.Join(links, " "))
	}
	// The log is the only copy, so no log level may drop it.
	level := slog.LevelWarn
	if !s.logger.Enabled(ctx, level) {
		level = slog.LevelError
	}
	s.logger.Log(ctx, level, "email written to the log, not sent", attrs...)
	return email.Receipt{ID: message.MessageID}, nil
}

func (sender) Close() error { return nil }

func linksIn(text string) (links []string) {
	for word := range strings.FieldsSeq(text) {
		word, _, _ = strings.Cut(strings.TrimLeft(word, "<("), ">")
		if strings.HasPrefix(word, "https://") || strings.HasPrefix(word, "http://") {
			links = append(links, strings.TrimRight(word, ".,)"))
		}
	}
	return links
}
