package ledger

import (
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// The operator's flags.
const (
	StripeURLFlag     = "stripe-url"
	ConnectKeyFlag    = "connect-key"
	ConnectSecretFlag = "connect-webhook-secret"
)

// Connection is a site's way to Stripe. It is zero if there is none.
type Connection struct {
	Mode Mode
	Key  string
	// Account is set whenever Key is the platform's.
	Account string
}

// account is the one that Connect made for a site.
type account struct {
	ID string `json:"id"`
	// Proof is what no admin can write, and no other site's archive can bring.
	Proof string `json:"proof"`
}

// ModeOf tells a key's mode.
func ModeOf(key string) Mode {
	if strings.HasPrefix(key, "sk_live_") || strings.HasPrefix(key, "rk_live_") {
		return Live
	}
	return Test
}

// Connect prefers the site's own key.
func Connect(ctx *plugin.Context, settings Settings) (Connection, error) {
	if settings.SecretKey != "" {
		return Connection{Mode: ModeOf(settings.SecretKey), Key: settings.SecretKey}, nil
	}
	key := ctx.Flag(ConnectKeyFlag)
	if key == "" {
		return Connection{}, nil
	}
	stored, err := Get[account](ctx, Accounts, string(ModeOf(key)))
	if stored == nil || stored.ID == "" || stored.Proof != proofOf(ctx, stored.ID) {
		return Connection{}, err
	}
	return Connection{Mode: ModeOf(key), Key: key, Account: stored.ID}, nil
}

// KeepAccount vouches for an account that the platform has just made for this site, unless the site has one by now.
func KeepAccount(ctx *plugin.Context, id string) (kept string, _ error) {
	stored, err := plugin.Update(ctx, Accounts, string(ModeOf(ctx.Flag(ConnectKeyFlag))), func(a *account, _ bool) ([]plugin.Write, error) {
		if a.Proof != proofOf(ctx, a.ID) {
			*a = account{ID: id, Proof: proofOf(ctx, id)}
		}
		return nil, nil
	})
	return stored.ID, err
}

func proofOf(ctx *plugin.Context, id string) string { return ctx.Hash("account", id) }
