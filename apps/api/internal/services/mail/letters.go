package mail

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

//go:embed letter.html
var layoutSource string

// html/template escapes whatever people typed.
var layout = template.Must(template.New("letter").Parse(layoutSource))

// Letter is a message in plain words, before it has a sender or a layout.
type Letter struct {
	Template string
	Subject  string
	Body     string
	// Button and Link are what the reader is asked to do.
	Button, Link string
	Footnote     string
	// ForAccount marks a letter that can sign somebody in.
	ForAccount bool
	// ByStranger marks one that anybody can cause. These stop at half of a site's quota.
	ByStranger bool
	// Plugins is set for a plugin's letter, as in its actor. That has no layout: Body and HTML are sent as they are.
	Plugins []string
	HTML    string
	// Secret keeps it from the site's plugins.
	Secret bool
}

const ignoreIt = "If you did not ask for this, you can ignore this message."

// SignInLink carries a link that signs somebody in.
func SignInLink(link string) Letter {
	return Letter{
		Template: "magic-link", Subject: "Your sign-in link", ForAccount: true, Button: "Sign in", Link: link,
		Body: "Use this link to sign in to Pilcrow.", Footnote: "It works once, for 15 minutes. " + ignoreIt,
	}
}

// PasswordReset carries a link that sets a password.
func PasswordReset(link string) Letter {
	return Letter{
		Template: "password-reset", Subject: "Reset your password", ForAccount: true, Button: "Choose a password", Link: link,
		Body: "Use this link to choose a new password for Pilcrow.", Footnote: "It works once, for an hour. " + ignoreIt,
	}
}

// SignUp carries a link that joins a site.
func SignUp(site, link string) Letter {
	return Letter{
		Template: "signup", Subject: "Finish signing up for " + site, ForAccount: true, ByStranger: true, Button: "Join " + site, Link: link,
		Body: fmt.Sprintf("Use this link to confirm your address and join %s.", site), Footnote: "It works once, for an hour. " + ignoreIt,
	}
}

// Invitation carries a link that joins a site.
func Invitation(site, inviter string, role contracts.Role, link string) Letter {
	return Letter{
		Template: "invitation", Subject: "You are invited to " + site, ForAccount: true, Button: "Accept the invitation", Link: link,
		Body:     fmt.Sprintf("%s has invited you to join %s, with the role %s.", cmp.Or(inviter, "An admin"), site, role),
		Footnote: "The link works once, for 7 days. Do not pass it on: whoever has it can sign in as you.",
	}
}

// AboutReview tells of a step in the review of an entry, or of a note on it.
func AboutReview(action contracts.Action, sender, title, note, link string) Letter {
	deed := map[contracts.Action]string{
		contracts.ReviewSubmitted: "asks you to review", contracts.ReviewApproved: "has approved",
		contracts.ReviewChangesRequested: "asks for changes to", contracts.ReviewNoted: "has a note on",
	}[action]
	subject := fmt.Sprintf("%s %s “%s”", sender, deed, title)
	return Letter{Template: "review", Subject: subject, Body: strings.TrimSpace(subject + ".\n\n" + note), Button: "Open the entry", Link: link}
}

// Test shows that mail arrives.
func Test(site string) Letter {
	return Letter{Template: "test", Subject: "A test from " + site, Body: "Mail from Pilcrow reaches this address. There is nothing to do."}
}

// samples is one of each letter, for previews.
func samples(site, origin string) []Letter {
	link := contracts.LinkTo(origin, "SAMPLE")
	return []Letter{Test(site), SignInLink(link), PasswordReset(link), SignUp(site, link), Invitation(site, "", contracts.Author, link)}
}

func (l Letter) message(from email.Address, to string) (email.Message, error) {
	// A name with a line break in it is no reason for mail to fail.
	l.Subject = strings.Join(strings.Fields(l.Subject), " ")
	html := bytes.NewBufferString(l.HTML)
	if l.Plugins == nil {
		if err := layout.Execute(html, l); err != nil {
			return email.Message{}, err
		}
	}
	text := strings.TrimSpace(strings.Join([]string{l.Body, l.Link, l.Footnote}, "\n\n")) + "\n"
	if l.Plugins != nil {
		text = l.Body
	}
	message, err := email.Prepare(email.Message{From: from, To: []email.Address{{Email: to}}, Subject: l.Subject, Text: text, HTML: html.String()})
	if err != nil {
		return message, contracts.Invalid("email", "cannot be written to: %v", err)
	}
	return message, nil
}
