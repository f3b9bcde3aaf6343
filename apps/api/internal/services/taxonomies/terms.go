package taxonomies

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxDescriptionLength = 10_000
	// unordered puts a new term after those that have been given an order.
	unordered = math.MaxInt32
)

// NewTerm is a term to create, or with translationOf another locale of one.
type NewTerm struct {
	TermPatch
	Locale        string `json:"locale,omitempty"`
	TranslationOf string `json:"translationOf,omitempty"`
}

// TermPatch changes the keys it has. The parent changes in every locale.
type TermPatch struct {
	Slug        *string               `json:"slug,omitempty" doc:"Derived from the label, unless given."`
	Label       *string               `json:"label,omitempty" doc:"Required on creation."`
	Description contracts.Opt[string] `json:"description,omitzero"`
	ParentID    contracts.Opt[string] `json:"parentId,omitzero"`
}

// TermRef names a term.
type TermRef struct {
	Taxonomy, Key, Locale string
}

// named returns the terms that a slug or an id names: one for each locale that has it.
func (s *Service) named(ctx context.Context, in scope, key string) ([]contracts.Term, error) {
	key = slugs.Normalize(key)
	found, err := s.Terms.Named(ctx, in.Who.SiteID, in.name, key)
	return contracts.Where(found, func(t contracts.Term) bool { return t.Slug == key || t.ID == key }), err
}

func (s *Service) pick(ctx context.Context, in scope, ref TermRef) (contracts.Term, error) {
	found, err := s.named(ctx, in, ref.Key)
	term, missing := contracts.Pick(found, "term", ref.Locale)
	return term, cmp.Or(err, missing)
}

// CreateTerm adds a term.
func (s *Service) CreateTerm(ctx context.Context, who contracts.Actor, taxonomy string, input NewTerm) (term contracts.Term, err error) {
	err = s.change(ctx, who, taxonomy, func(ctx context.Context, in scope) (err error) {
		var family []contracts.Term
		term = contracts.Term{SortOrder: unordered}
		if input.TranslationOf != "" {
			if term, err = s.pick(ctx, in, TermRef{Key: input.TranslationOf}); err == nil {
				family, err = s.Terms.InGroups(ctx, who.SiteID, term.TranslationGroup)
			}
		}
		var issues contracts.Issues
		locale := in.Schema.Locales.Admit(input.Locale, &issues)
		if err := cmp.Or(err, issues.Err()); err != nil {
			return err
		}
		term.Owned, term.Taxonomy = s.Own(who), taxonomy
		if term.Translated, err = contracts.Translate(term.ID, locale, family); err != nil {
			return err
		}
		if input.Label != nil && *input.Label != term.Label {
			term.Slug = ""
		}
		return s.saveTerm(ctx, in, contracts.TermCreated, &term, input.TermPatch)
	})
	return term, err
}

// TranslateTerm adds another locale of a term. What the input leaves out is copied.
func (s *Service) TranslateTerm(ctx context.Context, who contracts.Actor, ref TermRef, input NewTerm) (term contracts.Term, err error) {
	err = s.change(ctx, who, ref.Taxonomy, func(ctx context.Context, in scope) error {
		source, err := s.nearest(ctx, in, ref)
		if input.TranslationOf = source.ID; err == nil {
			term, err = s.CreateTerm(ctx, who, ref.Taxonomy, input)
		}
		return err
	})
	return term, err
}

// UpdateTerm changes a term. It refuses a parent that is the term itself, or under it.
func (s *Service) UpdateTerm(ctx context.Context, who contracts.Actor, ref TermRef, patch TermPatch) (term contracts.Term, err error) {
	err = s.change(ctx, who, ref.Taxonomy, func(ctx context.Context, in scope) (err error) {
		if term, err = s.pick(ctx, in, ref); err != nil {
			return err
		}
		return s.saveTerm(ctx, in, contracts.TermUpdated, &term, patch)
	})
	return term, err
}

// DeleteTerm removes one locale of a term. With its last, entries lose the term, which must have no children.
func (s *Service) DeleteTerm(ctx context.Context, who contracts.Actor, ref TermRef) error {
	return s.change(ctx, who, ref.Taxonomy, func(ctx context.Context, in scope) error {
		term, err := s.pick(ctx, in, ref)
		if err != nil {
			return err
		}
		family, familyErr := s.Terms.InGroups(ctx, who.SiteID, term.TranslationGroup)
		children, err := s.Terms.Children(ctx, who.SiteID, term.TranslationGroup)
		if err = cmp.Or(familyErr, err); len(family) == 1 && len(children) > 0 {
			return contracts.ValidationError.Errorf("%s has terms under it, such as %s. Move or delete those first.", term.Slug, children[0].Slug)
		}
		if len(family) == 1 {
			err = cmp.Or(err, s.Ties.Drop(ctx, who.SiteID, term.TranslationGroup))
		}
		return cmp.Or(err, s.Terms.Delete(ctx, who.SiteID, term.ID), s.emitTerm(ctx, who, contracts.TermDeleted, term))
	})
}

func (s *Service) saveTerm(ctx context.Context, in scope, action contracts.Action, term *contracts.Term, patch TermPatch) error {
	var issues contracts.Issues
	contracts.Assign(&term.Label, patch.Label)
	patch.Description.ApplyTo(&term.Description)
	issues.RequireText("label", term.Label, maxLabelLength)
	if issues.CheckText("description", term.Description, maxDescriptionLength); len(issues) > 0 {
		return issues.Err()
	}
	if err := s.nameTerm(ctx, in, term, patch.Slug); err != nil {
		return err
	}
	if patch.ParentID.Set {
		if err := s.move(ctx, in, term, patch.ParentID.Value); err != nil {
			return err
		}
	}
	term.UpdatedAt = s.Now()
	return cmp.Or(s.Terms.Save(ctx, *term), s.emitTerm(ctx, in.Who, action, *term))
}

// nameTerm refuses a slug that is taken, and numbers one that it derives.
func (s *Service) nameTerm(ctx context.Context, in scope, term *contracts.Term, given *string) error {
	base := cmp.Or(term.Slug, slugs.Derive(term.Label), "term")
	if given != nil {
		base = slugs.Normalize(*given)
	}
	if err := slugs.Check(base); err != nil {
		return contracts.ValidationError.At("slug", contracts.IssueInvalidFormat, "%v", err)
	}
	for n, slug := 1, base; ; n, slug = n+1, fmt.Sprint(base, "-", n) {
		holders, err := s.named(ctx, in, slug)
		if !slices.ContainsFunc(holders, func(t contracts.Term) bool { return t.ID != term.ID && t.IsIn(term.Locale) }) {
			term.Slug = slug
			return err
		}
		if given != nil {
			return contracts.Conflict.At("slug", contracts.IssueNotUnique, "%q is taken by another term of %s", slug, in.name)
		}
	}
}

func (s *Service) emitTerm(ctx context.Context, who contracts.Actor, action contracts.Action, t contracts.Term) error {
	return s.Emit(ctx, contracts.Change{
		Action: action, By: who, TargetID: t.ID, Details: contracts.Details{"taxonomy": t.Taxonomy, "slug": t.Slug, "locale": t.Locale},
		Outdates: []string{contracts.TermTag.Of(t.TranslationGroup), contracts.TaxonomyTag.Named(who.SiteID, t.Taxonomy)},
	})
}
