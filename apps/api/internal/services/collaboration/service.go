// Package collaboration lets several people edit one entry at once. It orders, stores and relays their
// updates without reading them, and tells them which fields were changed from outside their room.
package collaboration

import (
	"context"
	"log/slog"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// MaxMessageBytes has room for the seed of a very long entry, in base64.
	MaxMessageBytes = 16 << 20
	// MaxRoomBytes is the size of a log at which its room starts afresh.
	MaxRoomBytes = 32 << 20
	// CompactEvery is the number of updates after which a client is asked for a snapshot.
	CompactEvery = 200
	// MaxSocketsOfRoom is counted in each process, as the other numbers of sockets are.
	MaxSocketsOfRoom    = 32
	maxSocketsOfAccount = 64
	maxSocketsOfSite    = 1000
	maxSockets          = 5000
	maxPlaceBytes       = 1024
	roomKeptFor         = 7 * 24 * time.Hour
)

// Store holds rooms, and carries signals between nodes.
type Store interface {
	Of(ctx context.Context, siteID, entryID string) (contracts.Room, bool, error)
	Save(ctx context.Context, room contracts.Room) error
	Delete(ctx context.Context, siteID, entryID string) error
	Sweep(ctx context.Context, before contracts.Time) error
	Append(ctx context.Context, room contracts.Room, update contracts.RoomUpdate) error
	Replace(ctx context.Context, room contracts.Room, snapshot contracts.RoomUpdate) (bytes int64, err error)
	After(ctx context.Context, room contracts.Room, number int64) ([]contracts.RoomUpdate, error)
	Signal(ctx context.Context, signal contracts.RoomSignal) error
	Await(ctx context.Context, heard func(contracts.RoomSignal)) error
}

// Members finds who holds a token, as they now are.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Service keeps the rooms.
type Service struct {
	contracts.Kernel
	Off         bool
	Store       Store
	Content     *content.Service
	Catalog     entries.Catalog
	Members     Members
	Limits      *limits.Service
	Box         *secrets.Box
	Logger      *slog.Logger
	AfterCommit func(ctx context.Context, fn func(context.Context))
	Background  contracts.Background

	hub hub
}

// Sweep removes the rooms that nobody has used for a week.
func (s *Service) Sweep(ctx context.Context) error {
	return s.InInstance(ctx, func(ctx context.Context) error { return s.Store.Sweep(ctx, s.Now().Add(-roomKeptFor)) })
}

func (s *Service) checkOn() error {
	if s.Off {
		return contracts.NotConfigured.Errorf("Co-editing is turned off on this server.")
	}
	return nil
}
