package accountrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// The time shown is that of joining this site: when the account was made is no business of the site's.
func (r Accounts) members(ctx context.Context, siteID string) *bun.SelectQuery {
	return r.Conn(ctx).NewSelect().TableExpr("_pilcrow_memberships AS m").Join("JOIN _pilcrow_accounts a ON a.id = m.account_id").
		Join("LEFT JOIN _pilcrow_roles r ON r.id = m.custom_role_id").Join("JOIN _pilcrow_sites s ON s.id = m.site_id").
		ColumnExpr("a.id, a.email, a.name, a.is_owner, m.created_at, m.role, m.site_id, m.disabled, m.custom_role_id, r.rights, s.suspended AS site_suspended").Where("m.site_id = ?", siteID)
}

// Member finds an account among a site's members, disabled or not.
func (r Accounts) Member(ctx context.Context, siteID, accountID string) (member contracts.Member, found bool, err error) {
	found, err = db.Found(r.members(ctx, siteID).Where("m.account_id = ?", accountID).Scan(ctx, &member))
	return member, found, err
}

// Members returns a site's members in the order of their addresses.
func (r Accounts) Members(ctx context.Context, siteID string) (members []contracts.Member, err error) {
	err = r.members(ctx, siteID).OrderExpr("a.email").Scan(ctx, &members)
	return members, err
}

// Staff is Members without the subscribers, unless they have a custom role.
func (r Accounts) Staff(ctx context.Context, siteID string) (members []contracts.Member, err error) {
	err = r.members(ctx, siteID).Where("m.role > ? OR m.custom_role_id IS NOT NULL", int(contracts.Subscriber)).OrderExpr("a.email").Scan(ctx, &members)
	return members, err
}

// ActiveAdmins counts a site's admins who are not disabled.
func (r Accounts) ActiveAdmins(ctx context.Context, siteID string) (int, error) {
	count, err := r.members(ctx, siteID).Where("m.role = ? AND NOT m.disabled", int(contracts.Admin)).Count(ctx)
	return int(count), err
}

// SitesOf returns the sites that an account can enter, in the order it joined them, with suspended ones last.
func (r Accounts) SitesOf(ctx context.Context, accountID string) (sites []contracts.Membership, err error) {
	err = r.Conn(ctx).NewRaw(`
		SELECT s.id, s.slug, s.name, s.suspended, m.role FROM _pilcrow_memberships m JOIN _pilcrow_sites s ON s.id = m.site_id
		WHERE m.account_id = ? AND NOT m.disabled ORDER BY s.suspended, m.created_at, s.number`, accountID).Scan(ctx, &sites)
	return sites, err
}

// SaveMember stores a membership, new or changed, without its account.
func (r Accounts) SaveMember(ctx context.Context, member contracts.Member) error {
	_, err := r.Conn(ctx).ExecContext(ctx, `
		INSERT INTO _pilcrow_memberships (site_id, account_id, role, custom_role_id, disabled, created_at) VALUES (?, ?, ?, ?, ?, ?)
		ON CONFLICT (site_id, account_id) DO UPDATE SET role = excluded.role, custom_role_id = excluded.custom_role_id, disabled = excluded.disabled`,
		member.SiteID, member.ID, int(member.Role), member.CustomRoleID, member.Disabled, member.CreatedAt)
	return err
}

// RemoveMember ends a membership, with its tokens, sessions and locks.
func (r Accounts) RemoveMember(ctx context.Context, siteID, accountID string) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "DELETE FROM _pilcrow_memberships WHERE site_id = ? AND account_id = ?", siteID, accountID)
	return err
}

// Roles holds each site's custom roles, under their names.
func Roles(d *db.DB) db.Shelf[contracts.CustomRole] {
	return db.NewShelf[contracts.CustomRole](d, "_pilcrow_roles", "name", "name")
}
