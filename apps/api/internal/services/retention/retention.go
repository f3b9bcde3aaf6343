// Package retention removes records that are older than the operator wants kept.
package retention

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// batchSize keeps each transaction short, since its site's writes wait for it.
const batchSize = 500

// Records is one kind of record. The site "" is the instance.
type Records interface {
	// Older finds up to limit that may go.
	Older(ctx context.Context, siteID string, before contracts.Time, limit int) (ids []string, err error)
	// Remove deletes those of them that still may.
	Remove(ctx context.Context, siteID string, ids []string) (removed int, err error)
}

// Rule is how long a kind is kept, and zero for ever.
type Rule struct {
	Name    string
	Keep    time.Duration
	Records Records
}

// Sites lists the sites.
type Sites interface {
	List(ctx context.Context) ([]contracts.Site, error)
}

// Service applies the rules. It acts for the operator, whose settings they are, and writes to the server's log
// rather than the audit log, where each removal would leave a record to be removed.
type Service struct {
	contracts.Kernel
	Rules  []Rule
	Sites  Sites
	Logger *slog.Logger
}

// Sweep goes site by site. Several nodes may sweep at once.
func (s *Service) Sweep(ctx context.Context) error {
	sites, err := s.Sites.List(ctx)
	faults := []error{err}
	for _, site := range append(sites, contracts.Site{}) {
		for _, rule := range s.Rules {
			if rule.Keep == 0 || ctx.Err() != nil {
				continue
			}
			removed, err := s.apply(ctx, site.ID, rule)
			if removed > 0 {
				s.Logger.Info("removed old records", "kind", rule.Name, "site", site.ID, "count", removed)
			}
			if !contracts.SiteNotFound.Matches(err) {
				faults = append(faults, err)
			}
		}
	}
	return errors.Join(faults...)
}

func (s *Service) apply(ctx context.Context, siteID string, rule Rule) (total int, _ error) {
	for before := s.Now().Add(-rule.Keep); ; {
		ids, err := rule.Records.Older(ctx, siteID, before, batchSize)
		if len(ids) == 0 {
			return total, err
		}
		removed := 0
		err = s.inTurnOf(ctx, siteID, func(ctx context.Context) (err error) {
			removed, err = rule.Records.Remove(ctx, siteID, ids)
			return err
		})
		if err != nil || removed == 0 {
			return total, err
		}
		total += removed
	}
}

func (s *Service) inTurnOf(ctx context.Context, siteID string, fn func(context.Context) error) error {
	if siteID == "" {
		return s.InInstance(ctx, fn)
	}
	return s.InSite(ctx, siteID, fn)
}
