package memberships

import (
	"fmt"
	"net/http"
	"net/mail"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

const maxEmailBytes = 254

type signIn struct {
	Email string `json:"email"`
	returning
}

// sendLink answers alike whether or not the address is a member's.
func sendLink(ctx *plugin.Context, _ plugin.Request, input signIn) (done, error) {
	email := strings.ToLower(strings.TrimSpace(input.Email))
	if parsed, err := mail.ParseAddress(email); err != nil || parsed.Address != email || len(email) > maxEmailBytes {
		return done{}, plugin.Invalid("Enter an email address, such as name@example.com.")
	}
	settings, err := plugin.SettingsAs[ledger.Settings](ctx)
	if err != nil {
		return done{}, err
	}
	token, err := ledger.NewLink(ctx, email, input.path())
	if err != nil {
		return done{}, err
	}
	text := fmt.Sprintf("Use this link to sign in to %s:\n\n%s?token=%s\n\nIt works once, for %.0f minutes. If you did not ask for it, you can ignore this message.",
		ctx.Site.Name, ctx.URL(settings.SignInPath), token, ledger.LinkLife.Minutes())
	if err := ctx.Email.Send(plugin.Message{To: email, Subject: "Sign in to " + ctx.Site.Name, Text: text, Secret: true, ByStranger: true}); err != nil {
		ctx.Log.Warn("a sign-in link was not sent", "error", err)
		return done{}, plugin.Refuse("The link cannot be sent just now. Try again later.").WithCode(http.StatusServiceUnavailable, "EMAIL_UNAVAILABLE")
	}
	return done{}, nil
}

type link struct {
	Token string `json:"token"`
}

type session struct {
	Token     string    `json:"token"`
	Email     string    `json:"email"`
	ExpiresAt time.Time `json:"expiresAt"`
	ReturnTo  string    `json:"returnTo"`
}

// verify is a POST, so that a mail scanner that opens the link does not use it up.
func verify(c call, input link) (session, error) {
	token, pass, err := ledger.Redeem(c.ctx, input.Token)
	if err != nil {
		return session{}, err
	}
	// The link is spent, so the reader is let in even while Stripe is away.
	if err := c.shop.SyncReader(pass.Email); err != nil {
		c.ctx.Log.Warn("a reader's purchases were not fetched at sign-in", "error", err)
	}
	return session{token, pass.Email, pass.ExpiresAt, pass.ReturnTo}, nil
}

func signOut(ctx *plugin.Context, request plugin.Request, _ struct{}) (done, error) {
	return done{}, ledger.SignOut(ctx, request.Header.Get(readerHeader))
}
