package access

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Standing implements contracts.Standing.
type Standing struct {
	Members interface {
		Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
	}
	Sessions interface {
		ByID(ctx context.Context, id string) (contracts.Session, bool, error)
	}
	Tokens interface {
		Exists(ctx context.Context, siteID, id string) (bool, error)
	}
}

// Confirm implements contracts.Standing.
func (s Standing) Confirm(ctx context.Context, who contracts.Actor) (err error) {
	var good bool
	switch {
	case who.SessionID != "":
		_, good, err = s.Sessions.ByID(ctx, who.SessionID)
	case who.TokenID != "":
		good, err = s.Tokens.Exists(ctx, who.SiteID, who.TokenID)
	default:
		return nil
	}
	if good {
		var member contracts.Member
		member, good, err = s.Members.Member(ctx, who.SiteID, who.AccountID)
		good = good && !member.Disabled && member.Role == who.Role
	}
	if !good {
		return cmp.Or[error](err, contracts.Forbidden.Errorf("Your access changed while this request was on its way."))
	}
	return nil
}
