package accountrepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Invitations holds the ways into a site: invitations, and allowed domains.
type Invitations struct{ *db.DB }

func (r Invitations) invitations() db.Table[contracts.Invitation] {
	return db.Table[contracts.Invitation]{DB: r.DB, Name: "_pilcrow_invitations"}
}

func (r Invitations) domains() db.Table[contracts.AllowedDomain] {
	return db.Table[contracts.AllowedDomain]{DB: r.DB, Name: "_pilcrow_allowed_domains"}
}

// Save stores an invitation, in place of any other to that address.
func (r Invitations) Save(ctx context.Context, invitation contracts.Invitation) error {
	return r.invitations().Save(ctx, "site_id, email", invitation)
}

// List returns a site's invitations, newest first.
func (r Invitations) List(ctx context.Context, siteID string) ([]contracts.Invitation, error) {
	return r.invitations().All(ctx, "id DESC", "site_id = ?", siteID)
}

// ByHash names no site: it is how a link learns its site.
func (r Invitations) ByHash(ctx context.Context, secretHash string) (contracts.Invitation, bool, error) {
	return r.invitations().One(ctx, "secret_hash = ?", secretHash)
}

// To finds a site's invitation to an address.
func (r Invitations) To(ctx context.Context, siteID, email string) (contracts.Invitation, bool, error) {
	return r.invitations().One(ctx, "site_id = ? AND email = ?", siteID, email)
}

// Delete removes an invitation.
func (r Invitations) Delete(ctx context.Context, siteID, id string) (bool, error) {
	return r.invitations().Delete(ctx, "site_id = ? AND id = ?", siteID, id)
}

// DeleteFrom removes the invitations that a member sent.
func (r Invitations) DeleteFrom(ctx context.Context, siteID, accountID string) error {
	_, err := r.invitations().Delete(ctx, "site_id = ? AND invited_by = ?", siteID, accountID)
	return err
}

// DeleteOf removes the invitations to and from an account. It names no site, since it is for an account that was taken.
func (r Invitations) DeleteOf(ctx context.Context, account contracts.Account) error {
	_, err := r.invitations().Delete(ctx, "email = ? OR invited_by = ?", account.Email, account.ID)
	return err
}

// Domains returns a site's allowed domains.
func (r Invitations) Domains(ctx context.Context, siteID string) ([]contracts.AllowedDomain, error) {
	return r.domains().All(ctx, "domain", "site_id = ?", siteID)
}

// Domain finds an allowed domain, enabled or not.
func (r Invitations) Domain(ctx context.Context, siteID, domain string) (contracts.AllowedDomain, bool, error) {
	return r.domains().One(ctx, "site_id = ? AND domain = ?", siteID, domain)
}

// SaveDomain stores an allowed domain, new or changed.
func (r Invitations) SaveDomain(ctx context.Context, domain contracts.AllowedDomain) error {
	return r.domains().Save(ctx, "site_id, domain", domain)
}

// DeleteDomain removes an allowed domain.
func (r Invitations) DeleteDomain(ctx context.Context, siteID, domain string) (bool, error) {
	return r.domains().Delete(ctx, "site_id = ? AND domain = ?", siteID, domain)
}
