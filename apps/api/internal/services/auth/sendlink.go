package auth

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// LinkJob is the kind of job that decides whether an address gets a link, and mails it.
const LinkJob = "auth.link"

// LinkRequest asks for a link by mail.
type LinkRequest struct {
	Email    string `json:"email"`
	Redirect string `json:"redirect,omitempty" doc:"A local path to go to afterwards."`
}

// WantedLink is the payload of a LinkJob.
type WantedLink struct {
	LinkRequest
	Purpose contracts.Purpose `json:"purpose"`
	SiteID  string            `json:"siteId"`
}

// RequestLink asks for a link that signs in, resets a password or signs up. It does
// the same for every address, so neither its reply nor its speed tells who has an account.
func (s *Service) RequestLink(ctx context.Context, visit Visit, purpose contracts.Purpose, input LinkRequest) error {
	var issues contracts.Issues
	input.Email = accounts.ParseEmail(input.Email, &issues)
	if purpose != contracts.ForSignIn && purpose != contracts.ForPasswordReset && purpose != contracts.ForSignUp {
		issues.Add("purpose", contracts.IssueInvalidValue, "must be magic-link, password-reset or signup")
	}
	if checkRedirect(input.Redirect, &issues); len(issues) > 0 {
		return issues.Err()
	}
	// By purpose, so that a stranger who uses a limit up has left a link of that kind in the mailbox.
	if _, err := s.Limits.Take(limits.Mailbox, string(purpose)+" "+input.Email); err != nil {
		return err
	}
	return s.InInstance(ctx, func(ctx context.Context) error {
		return s.Jobs.Enqueue(ctx, contracts.Job{Kind: LinkJob, Payload: WantedLink{input, purpose, visit.SiteID}})
	})
}

// OffersSignUp reports whether a site lets any domain's addresses sign up. In doubt it does not.
func (s *Service) OffersSignUp(ctx context.Context, siteID string) bool {
	domains, _ := s.Invitations.Store.Domains(ctx, siteID)
	return slices.ContainsFunc(domains, func(domain contracts.AllowedDomain) bool { return domain.Enabled })
}

// SendLink does a LinkJob.
func (s *Service) SendLink(ctx context.Context, wanted WantedLink) error {
	err := s.InInstance(ctx, func(ctx context.Context) error {
		secret := secrets.New()
		challenge := contracts.Challenge{Purpose: wanted.Purpose, Email: wanted.Email, SiteID: contracts.NullString(wanted.SiteID), Redirect: wanted.Redirect}
		send := s.sendToAccount
		if wanted.Purpose == contracts.ForSignUp {
			send = s.sendToNewcomer
		}
		sent, err := send(ctx, &challenge, contracts.LinkTo(s.PublicURL, secret))
		if err != nil || sent.ID == "" {
			return err
		}
		challenge.MailID = contracts.NullString(sent.ID)
		if err := s.store(ctx, challenge, secret); err != nil {
			return err
		}
		who := contracts.Actor{Via: contracts.ViaScheduler}
		return s.Emit(ctx, contracts.Change{Action: contracts.EmailQueued, By: who, TargetID: sent.ID, Details: contracts.Details{"to": wanted.Email, "template": sent.Template}})
	})
	if _, refused := contracts.AsRefusal(err); refused && !contracts.Busy.Matches(err) {
		s.Logger.Warn("a link was not sent", "purpose", wanted.Purpose, "reason", err)
		return nil
	}
	return err
}

// sendToAccount charges no site, so that no quota can keep somebody from signing in.
func (s *Service) sendToAccount(ctx context.Context, challenge *contracts.Challenge, link string) (contracts.Mail, error) {
	account, found, accountErr := s.People.ByEmail(ctx, challenge.Email)
	sites, err := s.People.SitesOf(ctx, account.ID)
	if err := cmp.Or(accountErr, err); err != nil || !found || len(sites) == 0 && !account.IsOwner {
		return contracts.Mail{}, err
	}
	letter := mail.SignInLink(link)
	if challenge.AccountID = contracts.NullString(account.ID); challenge.Purpose == contracts.ForPasswordReset {
		letter = mail.PasswordReset(link)
	}
	return s.Mail.Send(ctx, "", account.Email, letter)
}

func (s *Service) sendToNewcomer(ctx context.Context, challenge *contracts.Challenge, link string) (sent contracts.Mail, err error) {
	siteID := string(challenge.SiteID)
	err = s.InSite(ctx, siteID, func(ctx context.Context) error {
		site, _, siteErr := s.Sites.Find(ctx, siteID)
		_, allowed, err := s.Invitations.AllowsDomain(ctx, siteID, challenge.Email)
		if err = cmp.Or(siteErr, err); err == nil && allowed {
			sent, err = s.Mail.Send(ctx, siteID, challenge.Email, mail.SignUp(site.Name, link))
		}
		return err
	})
	return sent, err
}
