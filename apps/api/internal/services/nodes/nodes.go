// Package nodes keeps the list of running servers, so that one whose settings differ from the others' is noticed.
package nodes

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A node that was killed is listed until it has missed two beats.
const goneAfter = 150 * time.Second

// Store holds the list.
type Store interface {
	Save(ctx context.Context, node contracts.Node, seen contracts.Time) error
	// Forget removes a node, and all that were last seen before a time.
	Forget(ctx context.Context, id string, before contracts.Time) error
	Since(ctx context.Context, since contracts.Time) ([]contracts.Node, error)
}

// Service speaks for this process.
type Service struct {
	contracts.Clock
	Store  Store
	Self   contracts.Node
	Logger *slog.Logger
}

// Beat lists this process, and warns of each node that disagrees with it. Call it every minute.
func (s *Service) Beat(ctx context.Context) error {
	if err := cmp.Or(s.Store.Forget(ctx, "", s.Now().Add(-goneAfter)), s.Store.Save(ctx, s.Self, s.Now())); err != nil {
		return err
	}
	running, err := s.Running(ctx)
	for _, node := range running {
		if differing := s.Differences(node); len(differing) > 0 {
			s.Logger.Warn("another node has other settings, which must be the same on all", "node", node.Name, "settings", differing)
		}
	}
	return err
}

// Leave takes this process off the list.
func (s *Service) Leave(ctx context.Context) error {
	return s.Store.Forget(ctx, s.Self.ID, s.Now().Add(-goneAfter))
}

// Running lists the nodes.
func (s *Service) Running(ctx context.Context) ([]contracts.Node, error) {
	return s.Store.Since(ctx, s.Now().Add(-goneAfter))
}

// Differences names the settings in which a node differs from this process.
func (s *Service) Differences(node contracts.Node) []string {
	ours := s.Self.Digests
	return contracts.Where(slices.Sorted(maps.Keys(ours)), func(name string) bool {
		theirs, known := node.Digests[name]
		return known && theirs != ours[name]
	})
}
