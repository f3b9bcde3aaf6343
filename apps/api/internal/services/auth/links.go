package auth

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// LinkInfo says what a link is for. Looking does not use the link up.
type LinkInfo struct {
	Purpose    contracts.Purpose `json:"purpose" enum:"setup,magic-link,password-reset,signup,invitation"`
	Email      string            `json:"email,omitempty"`
	SiteName   string            `json:"siteName,omitempty" doc:"Of the site to join."`
	HasAccount bool              `json:"hasAccount"`
	siteID     string
}

// LinkAnswer is a link's secret, and what its purpose asks for.
type LinkAnswer struct {
	Token    string `json:"token" doc:"The token parameter of the link."`
	Password string `json:"password,omitempty" doc:"Required for set-up and for a password reset. Optional when joining makes a new account."`
	Name     string `json:"name,omitempty" doc:"For set-up, and when joining makes a new account."`
	Email    string `json:"email,omitempty" doc:"Required for set-up."`
}

// InspectLink describes a link to its holder.
func (s *Service) InspectLink(ctx context.Context, token string) (info LinkInfo, err error) {
	invitation, invited, err := s.Invitations.ByLink(ctx, token)
	if info = (LinkInfo{Purpose: contracts.ForInvitation, Email: invitation.Email, siteID: invitation.SiteID}); err == nil && !invited {
		var challenge contracts.Challenge
		challenge, err = s.peek(ctx, token, contracts.ForSetup, contracts.ForSignIn, contracts.ForPasswordReset, contracts.ForSignUp)
		info = LinkInfo{Purpose: challenge.Purpose, Email: challenge.Email, siteID: string(challenge.SiteID)}
	}
	if err != nil {
		return LinkInfo{}, err
	}
	if info.Purpose == contracts.ForSetup {
		return info, s.checkUnclaimed(ctx)
	}
	if _, info.HasAccount, err = s.People.ByEmail(ctx, info.Email); err == nil && info.joins() {
		var site contracts.Site
		site, _, err = s.Sites.Find(ctx, info.siteID)
		info.SiteName = site.Name
	}
	return info, err
}

func (info LinkInfo) joins() bool {
	return info.Purpose == contracts.ForInvitation || info.Purpose == contracts.ForSignUp
}

// UseLink does what a link is for, uses it up, and signs its holder in. A refused answer leaves the link good.
func (s *Service) UseLink(ctx context.Context, visit Visit, answer LinkAnswer) (SignedIn, error) {
	info, err := s.InspectLink(ctx, answer.Token)
	var hash string
	switch {
	case err != nil:
	case info.Purpose == contracts.ForSetup, info.Purpose == contracts.ForPasswordReset, info.joins() && !info.HasAccount && answer.Password != "":
		hash, err = s.hashNew(ctx, answer.Password)
	case answer.Password != "":
		err = contracts.Invalid("password", "cannot be set by this link; leave it out")
	}
	if err != nil {
		return SignedIn{}, err
	}
	return s.signIn(ctx, visit, func(ctx context.Context) (proof, error) {
		proven, err := s.follow(ctx, info, answer)
		proven.newPasswordHash = hash
		return proven, err
	})
}

func (s *Service) follow(ctx context.Context, info LinkInfo, answer LinkAnswer) (proven proof, err error) {
	var challenge contracts.Challenge
	if info.Purpose == contracts.ForInvitation {
		// Again, now that nobody else can be using it. Being admitted uses it up.
		_, err = s.InspectLink(ctx, answer.Token)
	} else {
		challenge, err = s.redeem(ctx, answer.Token, info.Purpose)
	}
	proven = proof{accountID: string(challenge.AccountID), method: string(info.Purpose), siteID: info.siteID, redirect: challenge.Redirect}
	switch {
	case err != nil:
	case info.Purpose == contracts.ForSetup:
		proven.accountID, err = s.claim(ctx, answer)
	case info.joins():
		proven.accountID, err = s.join(ctx, info, answer.Name)
	}
	return proven, err
}

func (s *Service) join(ctx context.Context, info LinkInfo, name string) (accountID string, err error) {
	member, admitted, err := s.Invitations.Admit(ctx, info.siteID, info.Email, name)
	if err != nil || !admitted {
		return "", cmp.Or(err, errSpent())
	}
	if member.Disabled {
		return "", contracts.Forbidden.Errorf("An admin has disabled your membership of this site.")
	}
	return member.ID, nil
}
