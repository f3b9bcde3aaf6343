package redirects

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Visit is a request that came to a site.
type Visit struct {
	Path, Locale, Referrer, UserAgent string
	Format                            fieldtypes.Format
}

// Resolution is what the site should answer.
type Resolution struct {
	Kind        string                `json:"kind" enum:"entry,redirect,gone"`
	Status      int                   `json:"status" doc:"The HTTP status for the site to send."`
	Destination string                `json:"destination,omitempty" doc:"Of a redirect, with the path's query."`
	Entry       *delivery.PublicEntry `json:"entry,omitempty"`
}

// Resolve answers anybody. A redirect comes before an entry, but for an automatic one whose old slug is in use again.
// A path that leads nowhere is NOT_FOUND, and is logged.
func (s *Service) Resolve(ctx context.Context, site contracts.SiteRef, visit Visit) (Resolution, error) {
	var issues contracts.Issues
	issues.CheckLocale("locale", visit.Locale)
	if checkPath("path", visit.Path, &issues); len(issues) > 0 {
		return Resolution{}, issues.Err()
	}
	reading.Shows(ctx, contracts.RedirectsTag.Of(site.ID))
	exact, exactErr := s.Store.From(ctx, site.ID, spellings(visit.Path))
	patterns, err := s.Store.Patterns(ctx, site.ID)
	if err := cmp.Or(exactErr, err); err != nil {
		return Resolution{}, err
	}
	r, destination, found := pick(exact, patterns, visit.Path)
	if !found || r.Auto {
		if entry, err := s.Pages.At(ctx, site, bare(visit.Path), visit.Locale, visit.Format); entry != nil || err != nil {
			return Resolution{Kind: "entry", Status: http.StatusOK, Entry: entry}, err
		}
	}
	if !found {
		s.visits.miss(site.ID, visit, s.Now())
		return Resolution{}, contracts.NotFound.Errorf("This site has nothing at %s.", contracts.Excerpt(visit.Path))
	}
	reading.Narrow(ctx, reading.Unkept) // so that every hit is counted
	if s.visits.hit(r, s.Now()); isGone(r) {
		return Resolution{Kind: "gone", Status: r.Type}, nil
	}
	target, _, _ := strings.Cut(visit.Path, "#")
	_, query, _ := strings.Cut(target, "?")
	_, matched, _ := strings.Cut(r.Source, "?")
	carried := contracts.Where(strings.Split(query, "&"), func(pair string) bool { return !slices.Contains(strings.Split(matched, "&"), pair) })
	destination = withQuery(destination, strings.Join(carried, "&"))
	return Resolution{Kind: "redirect", Status: r.Type, Destination: destination}, nil
}
