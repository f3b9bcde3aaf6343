// Package admission decides which requests a busy process works on, so that one site's load does not become another's.
package admission

import (
	"context"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/packages/fairshare"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// patience is how long a request waits for a place before it is turned away.
const patience = 5 * time.Second

// Service admits requests. Those that the response cache answers never reach it.
type Service struct {
	limits *limits.Service
	places fairshare.Pool
}

// New lets maxRequests run at once. Each party may have twice that many waiting.
func New(maxRequests int, rates *limits.Service) *Service {
	return &Service{limits: rates, places: fairshare.Pool{Size: maxRequests, KeepRoom: true, MaxWaiting: 2 * maxRequests}}
}

// Admit waits for a place, and returns a context that names the request's party. A site's members are
// a party apart from its readers, so that they can still work while it is flooded.
func (s *Service) Admit(ctx context.Context, site contracts.SiteRef, who *contracts.Actor) (context.Context, fairshare.Place, error) {
	party := site.ID
	if who != nil {
		party = "members of " + who.SiteID
	} else if err := s.holdToQuota(site); err != nil {
		return ctx, fairshare.Place{}, err
	}
	place, free := s.places.Try(party)
	if !free {
		waiting, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		var err error
		if place, err = s.places.Take(waiting, party); err != nil {
			return ctx, place, contracts.Busy.Errorf("The server has too many requests to take this one. Nothing was changed; try again.")
		}
	}
	return fairshare.For(ctx, party), place, nil
}

func (s *Service) holdToQuota(site contracts.SiteRef) error {
	if site.RequestQuota == 0 {
		return nil
	}
	left, err := s.limits.Take(limits.Rate{Name: "site", Count: site.RequestQuota, Period: time.Minute}, site.ID)
	if err != nil {
		return contracts.QuotaExceeded.Errorf("This site may take %d requests a minute from its readers. Try again shortly.", site.RequestQuota).With(left)
	}
	return nil
}

// Load returns how many requests are running, and how many wait.
func (s *Service) Load() (running, waiting int) { return s.places.Load() }
