package redirects

import (
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// maxHops is where browsers give up.
const maxHops = 20

// pick finds the enabled redirect for a target: an exact one, else the oldest pattern.
func pick(exact, patterns []contracts.Redirect, target string) (r contracts.Redirect, destination string, found bool) {
	for _, source := range spellings(target) {
		if r, found = contracts.Find(exact, func(r contracts.Redirect) bool { return r.Enabled && !r.IsPattern && r.Source == source }); found {
			return r, r.Destination, true
		}
	}
	for _, r := range patterns {
		if destination, matches := apply(r, target); matches && r.Enabled && r.IsPattern {
			return r, destination, true
		}
	}
	return contracts.Redirect{}, "", false
}

// checkLoops follows the paths that a redirect would send on, as if it were stored. rivals are those from its source.
func (s *Service) checkLoops(ctx context.Context, r contracts.Redirect, rivals []contracts.Redirect) error {
	with := func(stored []contracts.Redirect) []contracts.Redirect {
		all := append(contracts.Where(stored, func(other contracts.Redirect) bool { return other.ID != r.ID }), r)
		slices.SortFunc(all, func(a, b contracts.Redirect) int { return strings.Compare(a.ID, b.ID) })
		return all
	}
	patterns, err := s.Store.Patterns(ctx, r.SiteID)
	if patterns = with(patterns); r.IsPattern && len(patterns) > maxPatterns {
		return contracts.ValidationError.Errorf("A site can have at most %d patterns.", maxPatterns)
	}
	starts := []string{r.Source}
	if r.IsPattern && err == nil {
		// A pattern can also close a loop for just one of the paths that it matches.
		var all []contracts.Redirect
		all, err = s.Store.All(ctx, r.SiteID)
		for _, other := range all {
			if _, matches := apply(r, other.Destination); matches {
				starts = append(starts, other.Destination)
			}
		}
	}
	from := func(path string) (exact []contracts.Redirect, err error) {
		if exact = rivals; path != r.Source {
			exact, err = s.Store.From(ctx, r.SiteID, spellings(path))
		}
		return with(exact), err
	}
	for i := 0; err == nil && r.Enabled && i < len(starts); i++ {
		err = follow(starts[i], patterns, from)
	}
	return err
}

func follow(start string, patterns []contracts.Redirect, from func(path string) ([]contracts.Redirect, error)) error {
	for hops, at := 0, start; hops <= maxHops; hops++ {
		exact, err := from(at)
		next, destination, found := pick(exact, patterns, at)
		if at = destination; err != nil || !found || isGone(next) {
			return err
		}
	}
	return contracts.Invalid("destination", "would make a loop, or a chain of more than %d redirects, from %s", maxHops, start)
}
