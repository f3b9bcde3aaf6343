// Package invitations is how a site lets people in: one by one, or by the domain of their address.
package invitations

import (
	"cmp"
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const lifetime = 7 * 24 * time.Hour

// Store holds invitations and allowed domains.
type Store interface {
	Save(ctx context.Context, invitation contracts.Invitation) error
	List(ctx context.Context, siteID string) ([]contracts.Invitation, error)
	ByHash(ctx context.Context, secretHash string) (contracts.Invitation, bool, error)
	To(ctx context.Context, siteID, email string) (contracts.Invitation, bool, error)
	Delete(ctx context.Context, siteID, id string) (bool, error)
	DeleteFrom(ctx context.Context, siteID, accountID string) error
	DeleteOf(ctx context.Context, account contracts.Account) error
	Domains(ctx context.Context, siteID string) ([]contracts.AllowedDomain, error)
	Domain(ctx context.Context, siteID, domain string) (contracts.AllowedDomain, bool, error)
	SaveDomain(ctx context.Context, domain contracts.AllowedDomain) error
	DeleteDomain(ctx context.Context, siteID, domain string) (bool, error)
}

// MailLog says what became of invitations' messages.
type MailLog interface {
	Statuses(ctx context.Context, siteID string, ids []string) (map[string]contracts.MailStatus, error)
}

// Service manages invitations and allowed domains.
type Service struct {
	contracts.Kernel
	Store     Store
	Accounts  *accounts.Service
	Sites     mail.Sites
	Mail      *mail.Service
	MailLog   MailLog
	PublicURL string
}

// NewInvitation is somebody to invite.
type NewInvitation struct {
	Email string          `json:"email"`
	Role  *contracts.Role `json:"role,omitempty" doc:"30, an author, unless given."`
}

// Invited confirms an invitation. It is the same whether or not the address has an account.
type Invited struct {
	Success   bool                 `json:"success"`
	Message   string               `json:"message"`
	Item      contracts.Invitation `json:"item"`
	InviteURL string               `json:"inviteUrl,omitempty" doc:"For instance owners alone, since the link signs its holder in. A token does not get it for an address that has an account."`
}

// PendingInvitation is an invitation that has not been accepted.
type PendingInvitation struct {
	contracts.Invitation
	MailStatus contracts.MailStatus `json:"mailStatus"`
}

// Invite mails somebody a link to join the site. It replaces an earlier invitation to them.
func (s *Service) Invite(ctx context.Context, who contracts.Actor, input NewInvitation) (invited Invited, err error) {
	err = s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) error {
		var issues contracts.Issues
		secret, now := secrets.New(), s.Now()
		invitation := contracts.Invitation{
			ID: contracts.NewID(), SiteID: who.SiteID, Email: accounts.ParseEmail(input.Email, &issues), Role: contracts.Author,
			SecretHash: secrets.Hash(secret), InvitedBy: contracts.NullString(who.AccountID), CreatedAt: now, ExpiresAt: now.Add(lifetime),
		}
		contracts.Assign(&invitation.Role, input.Role)
		if err := cmp.Or(issues.Err(), invitation.Role.Check("role")); err != nil {
			return err
		}
		if _, err := s.Accounts.MemberByEmail(ctx, who, invitation.Email); !contracts.NotFound.Matches(err) {
			return cmp.Or(err, contracts.Conflict.At("email", contracts.IssueNotUnique, "is already a member of this site"))
		}
		link := contracts.LinkTo(s.PublicURL, secret)
		if err := s.send(ctx, who, &invitation, link); err != nil {
			return err
		}
		_, hasAccount, err := s.Accounts.Store.ByEmail(ctx, invitation.Email)
		if err != nil {
			return err
		}
		invited = Invited{Success: true, Message: "An invitation is on its way to " + invitation.Email + ".", Item: invitation}
		if who.IsOwner && (who.Via != contracts.ViaToken || !hasAccount) {
			invited.InviteURL = link
		}
		return s.Emit(ctx, contracts.Change{
			Action: contracts.InvitationCreated, By: who, TargetID: invitation.ID, Details: contracts.Details{"email": invitation.Email, "role": invitation.Role},
		})
	})
	return invited, err
}

func (s *Service) send(ctx context.Context, who contracts.Actor, invitation *contracts.Invitation, link string) error {
	site, _, siteErr := s.Sites.Find(ctx, who.SiteID)
	inviter, err := s.Accounts.Me(ctx, who)
	if err := cmp.Or(siteErr, err); err != nil {
		return err
	}
	letter := mail.Invitation(site.Name, cmp.Or(string(inviter.Name), inviter.Email), invitation.Role, link)
	sent, err := s.Mail.Send(ctx, who.SiteID, invitation.Email, letter)
	if err != nil {
		return err
	}
	invitation.MailID = sent.ID
	return s.Store.Save(ctx, *invitation)
}

// List returns the invitations that have not been accepted, expired ones too.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]PendingInvitation, error) {
	if err := s.Require(who, contracts.MembersManage); err != nil {
		return nil, err
	}
	invitations, err := s.Store.List(ctx, who.SiteID)
	if err != nil {
		return nil, err
	}
	mailIDs := make([]string, len(invitations))
	for i, invitation := range invitations {
		mailIDs[i] = invitation.MailID
	}
	statuses, err := s.MailLog.Statuses(ctx, who.SiteID, mailIDs)
	pending := make([]PendingInvitation, len(invitations))
	for i, invitation := range invitations {
		pending[i] = PendingInvitation{invitation, statuses[invitation.MailID]}
	}
	return pending, err
}

// Revoke makes an invitation's link useless.
func (s *Service) Revoke(ctx context.Context, who contracts.Actor, id string) error {
	return s.Write(ctx, who, contracts.MembersManage, func(ctx context.Context) error {
		if found, err := s.Store.Delete(ctx, who.SiteID, id); !found {
			return cmp.Or[error](err, contracts.NotFound.Errorf("This site has no such invitation."))
		}
		return s.Emit(ctx, contracts.Change{Action: contracts.InvitationRevoked, By: who, TargetID: id})
	})
}
