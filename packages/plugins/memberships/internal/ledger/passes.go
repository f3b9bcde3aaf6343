package ledger

import (
	"crypto/rand"
	"errors"
	"net/http"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// How long a link and a session work.
const (
	LinkLife    = 15 * time.Minute
	SessionLife = 30 * 24 * time.Hour
)

// maxLinks is how many one address is sent within a LinkLife.
const maxLinks = 5

// Pass is a link or a session. Its id is a hash of its token.
type Pass struct {
	Email     string    `json:"email"`
	ExpiresAt time.Time `json:"expiresAt"`
	ReturnTo  string    `json:"returnTo,omitempty"`
}

// mailbox counts the links that an address has been sent lately.
type mailbox struct {
	Links     int       `json:"links"`
	ExpiresAt time.Time `json:"expiresAt"`
}

func passID(ctx *plugin.Context, token string) string { return ctx.Hash("pass", token) }

// findPass returns nil unless a token still works.
func findPass(ctx *plugin.Context, collection, token string) (*Pass, error) {
	if token == "" {
		return nil, nil
	}
	pass, err := Get[Pass](ctx, collection, passID(ctx, token))
	if pass == nil || !ctx.Now().Before(pass.ExpiresAt) {
		return nil, err
	}
	return pass, nil
}

// NewLink returns the token of one.
func NewLink(ctx *plugin.Context, email, returnTo string) (string, error) {
	token, expiry := rand.Text(), Now(ctx).Add(LinkLife)
	_, err := plugin.Update(ctx, Mailboxes, ctx.Hash("mailbox", email), func(box *mailbox, _ bool) ([]plugin.Write, error) {
		if !ctx.Now().Before(box.ExpiresAt) {
			*box = mailbox{ExpiresAt: expiry}
		}
		if box.Links++; box.Links > maxLinks {
			return nil, plugin.Refuse("This address has just been sent several links. Use one of those, or try again later.").WithCode(http.StatusTooManyRequests, "RATE_LIMITED")
		}
		return []plugin.Write{{Collection: Links, ID: passID(ctx, token), Data: Pass{email, expiry, returnTo}}}, nil
	})
	return token, err
}

// Redeem trades a link's token for a session's, once.
func Redeem(ctx *plugin.Context, linkToken string) (token string, session Pass, _ error) {
	spent := plugin.Refuse("This link has been used, or is too old. Ask for another.").WithCode(http.StatusBadRequest, "INVALID_LINK")
	link, err := findPass(ctx, Links, linkToken)
	if err != nil {
		return "", session, err
	} else if link == nil {
		return "", session, spent
	}
	now := Now(ctx)
	token, session = rand.Text(), Pass{link.Email, now.Add(SessionLife), link.ReturnTo}
	reader := Reader{Email: link.Email, CreatedAt: now}
	if _, err := ctx.Storage(Readers).Get(link.Email, &reader); err != nil {
		return "", session, err
	}
	reader.SignedInAt = &now
	err = ctx.Commit(
		plugin.Write{Collection: Links, ID: passID(ctx, linkToken), Delete: true, IfPresent: true},
		plugin.Write{Collection: Sessions, ID: passID(ctx, token), Data: session},
		plugin.Write{Collection: Readers, ID: link.Email, Data: reader},
	)
	if errors.Is(err, plugin.ErrChanged) {
		err = spent
	}
	return token, session, err
}

// SignedIn returns the address of a session's reader, or "".
func SignedIn(ctx *plugin.Context, token string) (string, error) {
	session, err := findPass(ctx, Sessions, token)
	if session == nil {
		return "", err
	}
	return session.Email, nil
}

// SignOut ends a session, if there is one.
func SignOut(ctx *plugin.Context, token string) error {
	_, err := ctx.Storage(Sessions).Delete(passID(ctx, token))
	return err
}

// Sweep deletes what has expired.
func Sweep(ctx *plugin.Context) (err error) {
	for _, collection := range []string{Links, Sessions, Mailboxes} {
		err = errors.Join(err, Erase(ctx, collection, plugin.Where{"expiresAt": plugin.Range{Lte: Now(ctx)}}))
	}
	return err
}
