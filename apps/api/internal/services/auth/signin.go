package auth

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxRedirectLength = 2000

// Visit is a request from somebody who is not signed in.
type Visit struct {
	contracts.Client
	// SiteID is the site that they came to, and will enter if they can.
	SiteID string
}

// SignedIn is a new session.
type SignedIn struct {
	Member contracts.Member
	// Secret goes in the cookie.
	Secret string
	// Redirect is the local path that they were on their way to, if any.
	Redirect string
}

// SecondFactor is the details of a SECOND_FACTOR_REQUIRED.
type SecondFactor struct {
	Challenge string `json:"challenge"`
}

// proof is what a way of signing in has established.
type proof struct {
	accountID string
	method    string
	// complete is for a proof that needs no second factor.
	complete bool
	// siteID overrides the visit's.
	siteID   string
	redirect string
	// newPasswordHash is set once the sign-in is complete, so that the mailbox alone changes no guarded account.
	newPasswordHash string
}

// signIn runs prove and opens a session, in one transaction. Where the account
// has a second factor, what prove did stands, and the answer is a challenge.
func (s *Service) signIn(ctx context.Context, visit Visit, prove func(context.Context) (proof, error)) (signedIn SignedIn, err error) {
	var challenge string
	err = s.InInstance(ctx, func(ctx context.Context) error {
		proven, err := prove(ctx)
		if err != nil {
			return err
		}
		credentials, err := s.Credentials.Of(ctx, proven.accountID)
		if err != nil {
			return err
		}
		siteID := cmp.Or(proven.siteID, visit.SiteID)
		if credentials.TOTPEnabled && !proven.complete {
			challenge, err = s.issue(ctx, contracts.Challenge{
				Purpose: contracts.ForSecondFactor, AccountID: contracts.NullString(proven.accountID),
				SiteID: contracts.NullString(siteID), Redirect: proven.redirect, State: proven.method + " " + proven.newPasswordHash,
			})
			return err
		}
		if proven.newPasswordHash != "" {
			if err := s.setPassword(ctx, themselves(proven.accountID), proven.accountID, proven.newPasswordHash); err != nil {
				return err
			}
		}
		if signedIn.Member, err = s.enter(ctx, proven.accountID, siteID); err != nil {
			return err
		}
		session := contracts.Session{AccountID: proven.accountID, SiteID: signedIn.Member.SiteID, Kind: contracts.InBrowser, Client: visit.Client}
		signedIn.Redirect = proven.redirect
		signedIn.Secret, err = s.Sessions.Open(ctx, session, proven.method)
		return err
	})
	if err == nil && challenge != "" {
		err = contracts.SecondFactorRequired.Errorf("Enter the code from your authenticator app, or a recovery code.").With(SecondFactor{challenge})
	}
	return signedIn, err
}

// enter picks the site of a new session: the one wished for, or else the first that the account joined.
func (s *Service) enter(ctx context.Context, accountID, wishedID string) (member contracts.Member, err error) {
	sites, err := s.People.SitesOf(ctx, accountID)
	if err == nil && len(sites) == 0 {
		sites, err = s.shelterOwner(ctx, accountID)
	}
	if len(sites) == 0 {
		return member, cmp.Or[error](err, contracts.Forbidden.Errorf("Your account is not an active member of any site. Ask an admin to invite you."))
	}
	wished := slices.IndexFunc(sites, func(site contracts.Membership) bool { return site.ID == wishedID })
	member, _, err = s.People.Member(ctx, sites[max(wished, 0)].ID, accountID)
	return member, err
}

// shelterOwner takes an instance owner whose sites are all gone into the default one.
func (s *Service) shelterOwner(ctx context.Context, accountID string) ([]contracts.Membership, error) {
	account, _, accountErr := s.People.ByID(ctx, accountID)
	site, _, err := s.Sites.Find(ctx, contracts.DefaultSite)
	if err := cmp.Or(accountErr, err); err != nil || !account.IsOwner {
		return nil, err
	}
	if err := s.Accounts.Enter(ctx, contracts.Member{Account: account, SiteID: site.ID}.Actor(contracts.ViaSession)); err != nil {
		return nil, err
	}
	return s.People.SitesOf(ctx, accountID)
}

func checkRedirect(redirect string, issues *contracts.Issues) {
	if redirect != "" && !contracts.IsLocalPath(redirect) {
		issues.Add("redirect", contracts.IssueInvalidFormat, "must be a path on this server, such as /admin")
	}
	issues.CheckText("redirect", redirect, maxRedirectLength)
}
