package accountrepo

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Tokens holds API tokens, each with the hash of its secret.
type Tokens struct{ *db.DB }

type tokenRow struct {
	bun.BaseModel `bun:"table:_pilcrow_tokens,alias:t"`
	ID            string `bun:",pk"`
	SiteID        string
	AccountID     string
	Name          string
	Prefix        string
	SecretHash    string `bun:"secret_sha256"`
	Scopes        db.JSON[[]contracts.Scope]
	ExpiresAt     contracts.Time
	LastUsedAt    contracts.Time
	CreatedAt     contracts.Time
}

func (row tokenRow) token() contracts.Token {
	return contracts.Token{
		ID: row.ID, SiteID: row.SiteID, AccountID: row.AccountID, Name: row.Name, Prefix: row.Prefix,
		Scopes: row.Scopes.Content, ExpiresAt: row.ExpiresAt, LastUsedAt: row.LastUsedAt, CreatedAt: row.CreatedAt,
	}
}

// Insert stores a new token.
func (r Tokens) Insert(ctx context.Context, token contracts.Token, secretHash string) error {
	_, err := r.Conn(ctx).NewInsert().Model(&tokenRow{
		ID: token.ID, SiteID: token.SiteID, AccountID: token.AccountID, Name: token.Name, Prefix: token.Prefix,
		SecretHash: secretHash, Scopes: db.AsJSON(token.Scopes), ExpiresAt: token.ExpiresAt, CreatedAt: token.CreatedAt,
	}).Exec(ctx)
	return err
}

// ByHash is the one look-up that names no site: it is how a request learns its site.
func (r Tokens) ByHash(ctx context.Context, secretHash string) (contracts.Token, bool, error) {
	var row tokenRow
	found, err := db.Found(r.Conn(ctx).NewSelect().Model(&row).Where("secret_sha256 = ?", secretHash).Scan(ctx))
	return row.token(), found, err
}

// List returns a site's tokens, newest first.
func (r Tokens) List(ctx context.Context, siteID string) ([]contracts.Token, error) {
	var rows []tokenRow
	err := r.Conn(ctx).NewSelect().Model(&rows).Where("site_id = ?", siteID).Order("id DESC").Scan(ctx)
	tokens := make([]contracts.Token, len(rows))
	for i, row := range rows {
		tokens[i] = row.token()
	}
	return tokens, err
}

// Delete removes a token and returns what it was.
func (r Tokens) Delete(ctx context.Context, siteID, id string) (contracts.Token, bool, error) {
	var row tokenRow
	query := r.Conn(ctx).NewRaw("DELETE FROM _pilcrow_tokens WHERE site_id = ? AND id = ? RETURNING *", siteID, id)
	found, err := db.Found(query.Scan(ctx, &row))
	return row.token(), found, err
}

// MarkUsed records when a token was last used.
func (r Tokens) MarkUsed(ctx context.Context, siteID, id string, at contracts.Time) error {
	_, err := r.Conn(ctx).ExecContext(ctx, "UPDATE _pilcrow_tokens SET last_used_at = ? WHERE site_id = ? AND id = ?", at, siteID, id)
	return err
}

// Exists reports whether a token has not been revoked.
func (r Tokens) Exists(ctx context.Context, siteID, id string) (bool, error) {
	return r.Conn(ctx).NewSelect().Model((*tokenRow)(nil)).Where("site_id = ? AND id = ?", siteID, id).Exists(ctx)
}

// DeleteOf removes an account's tokens. It names no site, since it is for an account that was taken.
func (r Tokens) DeleteOf(ctx context.Context, accountID string) error {
	_, err := r.Conn(ctx).NewDelete().Model((*tokenRow)(nil)).Where("account_id = ?", accountID).Exec(ctx)
	return err
}
