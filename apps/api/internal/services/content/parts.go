package content

import (
	"cmp"
	"context"
	"reflect"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// An entry's SEO data, terms, credits, author and date change at once. Where that would
// take them to readers without the review that is required, they wait in the draft instead.

func (t *target) heldParts() *contracts.Parts {
	if t.draft == nil {
		return nil
	}
	return t.draft.Parts
}

// edited is the entry with the parts that wait in its draft.
func (t *target) edited() contracts.Entry { return t.With(t.heldParts()) }

func (t *target) holdsParts() bool {
	return t.heldParts() != nil || t.IsLive() && t.collection.Review == contracts.ReviewIsRequired
}

// rehearse returns the parts that a change would leave, or nil if it alters none, and undoes it.
func (s *Service) rehearse(ctx context.Context, t *target, change func(context.Context) error) (after *contracts.Parts, _ error) {
	defer func(stored contracts.Entry) { t.Entry = stored }(t.Entry)
	err := s.Try(ctx, func(ctx context.Context) error {
		if err := s.setParts(ctx, t, t.heldParts()); err != nil {
			return err
		}
		before, err := s.partsOf(ctx, t)
		if err := cmp.Or(err, change(ctx)); err != nil {
			return err
		}
		if after, err = s.partsOf(ctx, t); reflect.DeepEqual(before, after) {
			after = nil
		}
		return cmp.Or(err, contracts.ErrRehearsed)
	})
	return after, contracts.UnlessRehearsed(err)
}

func (s *Service) partsOf(ctx context.Context, t *target) (*contracts.Parts, error) {
	terms, noTerms := s.TermTies.Of(ctx, t.collection, t.ID)
	bylines, noBylines := s.BylineTies.Of(ctx, t.collection, t.ID)
	chosen := func(tie contracts.Tie) contracts.PartTie {
		return contracts.PartTie{Target: tie.Target, Label: tie.Label}
	}
	parts := contracts.Parts{SEO: t.SEO, AuthorID: t.AuthorID, PublishedAt: t.PublishedAt, Terms: contracts.Map(terms, chosen), Bylines: contracts.Map(bylines, chosen)}
	return &parts, cmp.Or(noTerms, noBylines)
}

func (s *Service) setParts(ctx context.Context, t *target, parts *contracts.Parts) error {
	if parts == nil {
		return nil
	}
	t.Entry = t.With(parts)
	ties := t.Ties
	t.Ties = contracts.EntryTies{}
	return cmp.Or(s.TermTies.Set(ctx, t.collection, t.Entry, ties.Terms), s.BylineTies.Set(ctx, t.collection, t.Entry, ties.Bylines))
}

// checkApproved is the one gate of a required review. Every way of going live passes it.
func (s *Service) checkApproved(ctx context.Context, t *target) error {
	if t.collection.Review != contracts.ReviewIsRequired {
		return nil
	}
	review, _, err := s.Reviews.Get(ctx, t.collection.SiteID, t.ID)
	if err == nil && review.Status != contracts.Approved {
		return contracts.ReviewRequired.Errorf("An entry of %s must be approved before it is published, and again after any edit.", t.collection.Slug)
	}
	return err
}
