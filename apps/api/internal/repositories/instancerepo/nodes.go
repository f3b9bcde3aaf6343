// Package instancerepo stores what belongs to the servers rather than to a site: the list of them, and their certificates.
package instancerepo

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

// Nodes is the list of running servers. Each writes only its own row, so none takes a turn.
type Nodes struct{ *db.DB }

// Save implements nodes.Store.
func (r Nodes) Save(ctx context.Context, n contracts.Node, seen contracts.Time) error {
	_, err := r.Background().ExecContext(ctx, `
		INSERT INTO _pilcrow_nodes (id, name, version, digests, seen_at) VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at`,
		n.ID, n.Name, n.Version, db.AsJSON(n.Digests), seen)
	return err
}

// Forget implements nodes.Store.
func (r Nodes) Forget(ctx context.Context, id string, before contracts.Time) error {
	_, err := r.Background().ExecContext(ctx, "DELETE FROM _pilcrow_nodes WHERE id = ? OR seen_at < ?", id, before)
	return err
}

// Since implements nodes.Store.
func (r Nodes) Since(ctx context.Context, since contracts.Time) (nodes []contracts.Node, err error) {
	var rows []struct {
		ID, Name, Version string
		Digests           db.JSON[map[string]string]
	}
	err = r.Background().NewRaw("SELECT id, name, version, digests FROM _pilcrow_nodes WHERE seen_at >= ? ORDER BY id", since).Scan(ctx, &rows)
	for _, row := range rows {
		nodes = append(nodes, contracts.Node{ID: row.ID, Name: row.Name, Version: row.Version, Digests: row.Digests.Content})
	}
	return nodes, err
}
