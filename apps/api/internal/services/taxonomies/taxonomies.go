package taxonomies

import (
	"cmp"
	"context"
	"regexp"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxTaxonomies = 500

var namePattern = regexp.MustCompile(`^[a-z][a-z0-9_]{0,62}$`)

// NewTaxonomy is a taxonomy to create, or with translationOf another locale of one.
type NewTaxonomy struct {
	Name          string   `json:"name"`
	Label         string   `json:"label"`
	LabelSingular string   `json:"labelSingular,omitempty"`
	Hierarchical  bool     `json:"hierarchical,omitempty"`
	Collections   []string `json:"collections,omitempty"`
	Locale        string   `json:"locale,omitempty"`
	TranslationOf string   `json:"translationOf,omitempty" doc:"The id of the same name in another locale. Its shape is kept."`
}

// TaxonomyPatch changes the keys it has. The last two change in every locale.
type TaxonomyPatch struct {
	_             struct{}              `additionalProperties:"false"`
	Label         *string               `json:"label,omitempty"`
	LabelSingular contracts.Opt[string] `json:"labelSingular,omitzero"`
	Hierarchical  *bool                 `json:"hierarchical,omitempty"`
	Collections   *[]string             `json:"collections,omitempty"`
}

// List returns the site's taxonomies, in every locale unless one is named.
func (s *Service) List(ctx context.Context, who contracts.Actor, locale string) ([]contracts.Taxonomy, error) {
	if err := s.Require(who, contracts.StructureRead); err != nil {
		return nil, err
	}
	all, err := s.Taxonomies.All(ctx, who.SiteID)
	return contracts.Where(all, func(t contracts.Taxonomy) bool { return t.IsIn(locale) }), err
}

// Get returns a taxonomy in the nearest locale.
func (s *Service) Get(ctx context.Context, who contracts.Actor, name, locale string) (contracts.Taxonomy, error) {
	in, err := s.read(ctx, who, name)
	taxonomy, _ := contracts.Nearest(in.group, in.Schema.Locales, locale)
	return taxonomy, err
}

// Translations returns a taxonomy in all its locales.
func (s *Service) Translations(ctx context.Context, who contracts.Actor, name string) (contracts.Translations[contracts.Taxonomy], error) {
	in, err := s.read(ctx, who, name)
	return contracts.TranslationsOf(in.group, "taxonomy", err)
}

// Create adds a taxonomy. A name that exists in other locales joins them.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input NewTaxonomy) (t contracts.Taxonomy, err error) {
	err = s.Write(ctx, who, contracts.TaxonomiesManage, func(ctx context.Context) error {
		in, err := s.open(ctx, who, input.Name)
		all, allErr := s.Taxonomies.All(ctx, who.SiteID)
		if err != nil && !contracts.NotFound.Matches(err) || allErr != nil {
			return cmp.Or(allErr, err)
		}
		var issues contracts.Issues
		t = contracts.Taxonomy{Owned: s.Own(who), Name: input.Name, Label: input.Label, LabelSingular: input.LabelSingular, Hierarchical: input.Hierarchical, Collections: input.Collections}
		if !namePattern.MatchString(t.Name) || len(all) >= maxTaxonomies {
			issues.Add("name", contracts.IssueInvalidFormat, "must be at most 63 lower-case letters, digits and underscores, begin with a letter, and be one of at most %d", maxTaxonomies)
		}
		if input.TranslationOf != "" && !slices.ContainsFunc(in.group, func(source contracts.Taxonomy) bool { return source.ID == input.TranslationOf }) {
			issues.Add("translationOf", contracts.IssueInvalidValue, "must be the id of a taxonomy with the same name")
		}
		if t.Translated, err = contracts.Translate(t.ID, in.Schema.Locales.Admit(input.Locale, &issues), in.group); err != nil {
			return contracts.Conflict.At("name", contracts.IssueNotUnique, "%q is taken by another taxonomy", t.Name)
		}
		if len(in.group) > 0 {
			t.Hierarchical, t.Collections = in.group[0].Hierarchical, in.group[0].Collections
		} else {
			checkCollections(in.Schema, t.Collections, nil, &issues)
		}
		return cmp.Or(issues.Err(), s.save(ctx, who, contracts.TaxonomyCreated, &t))
	})
	return t, err
}

// Update changes a taxonomy.
func (s *Service) Update(ctx context.Context, who contracts.Actor, name, locale string, patch TaxonomyPatch) (updated contracts.Taxonomy, err error) {
	err = s.change(ctx, who, name, func(ctx context.Context, in scope) error {
		picked, err := contracts.PickToRead(in.group, in.Schema.Locales, "taxonomy", locale)
		if err := cmp.Or(err, s.checkShape(ctx, in, patch)); err != nil {
			return err
		}
		for _, t := range in.group {
			contracts.Assign(&t.Hierarchical, patch.Hierarchical)
			if contracts.Assign((*[]string)(&t.Collections), patch.Collections); t.ID == picked.ID {
				contracts.Assign(&t.Label, patch.Label)
				patch.LabelSingular.ApplyTo(&t.LabelSingular)
			}
			if err := s.save(ctx, who, contracts.TaxonomyUpdated, &t); err != nil {
				return err
			}
			if t.ID == picked.ID {
				updated = t
			}
		}
		return nil
	})
	return updated, err
}

func (s *Service) checkShape(ctx context.Context, in scope, patch TaxonomyPatch) error {
	var issues contracts.Issues
	if patch.Collections != nil {
		checkCollections(in.Schema, *patch.Collections, in.group[0].Collections, &issues)
	}
	if patch.Hierarchical == nil || *patch.Hierarchical {
		return issues.Err()
	}
	terms, err := s.Terms.Under(ctx, in.Who.SiteID, in.name)
	if nested, found := contracts.Find(terms, func(t contracts.Term) bool { return t.ParentID != "" }); found {
		issues.Add("hierarchical", contracts.IssueInvalidValue, "cannot be turned off while terms, such as %s, have parents", nested.Slug)
	}
	return cmp.Or(err, issues.Err())
}

// checkCollections lets a name stay that was there before, since a new site's taxonomies name posts before it exists.
func checkCollections(schema contracts.Schema, slugs, before []string, issues *contracts.Issues) {
	for i, slug := range slugs {
		if _, err := schema.Collection(slug); err != nil && !slices.Contains(before, slug) || slices.Index(slugs, slug) != i {
			issues.Add(contracts.Path("collections", i), contracts.IssueInvalidValue, "must name a collection of this site, once")
			return
		}
	}
}

// Delete removes a taxonomy with its terms, which entries lose. Of one in several locales, naming one removes that one's labels alone.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, name, locale string) error {
	return s.change(ctx, who, name, func(ctx context.Context, in scope) error {
		if t, missing := contracts.Pick(in.group, "taxonomy", locale); locale != "" && missing != nil {
			return missing
		} else if locale != "" && len(in.group) > 1 {
			return cmp.Or(s.Taxonomies.Delete(ctx, who.SiteID, t.ID), s.emit(ctx, who, contracts.TaxonomyDeleted, t))
		}
		terms, err := s.Terms.Under(ctx, who.SiteID, name)
		err = cmp.Or(err, s.Ties.Drop(ctx, who.SiteID, groupsOf(terms)...), s.Terms.DeleteUnder(ctx, who.SiteID, name))
		for _, t := range in.group {
			err = cmp.Or(err, s.Taxonomies.Delete(ctx, who.SiteID, t.ID), s.emit(ctx, who, contracts.TaxonomyDeleted, t, groupsOf(terms)...))
		}
		return err
	})
}

// Follow subscribes in the transaction: a new site gets its two taxonomies, and a renamed collection keeps its own.
func (s *Service) Follow(ctx context.Context, change contracts.Change) error {
	if change.Action == contracts.SiteCreated {
		return s.furnish(ctx, change.By)
	}
	previous, renamed := change.RenamedCollection()
	if !renamed {
		return nil
	}
	all, err := s.Taxonomies.All(ctx, change.By.SiteID)
	for _, t := range all {
		if at := slices.Index(t.Collections, previous); at >= 0 && err == nil {
			if t.Collections = slices.Delete(t.Collections, at, at+1); !slices.Contains(t.Collections, change.Collection) {
				t.Collections = slices.Insert(t.Collections, at, change.Collection)
			}
			err = s.save(ctx, change.By, contracts.TaxonomyUpdated, &t)
		}
	}
	return err
}

func (s *Service) furnish(ctx context.Context, who contracts.Actor) (err error) {
	for _, t := range []contracts.Taxonomy{
		{Name: "category", Label: "Categories", LabelSingular: "Category", Hierarchical: true}, {Name: "tag", Label: "Tags", LabelSingular: "Tag"},
	} {
		t.Owned, t.Collections = s.Own(who), []string{"posts"}
		t.Translated = contracts.Translated{Locale: contracts.DefaultLocale, TranslationGroup: t.ID}
		err = cmp.Or(err, s.Taxonomies.Save(ctx, t))
	}
	return err
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, t *contracts.Taxonomy) error {
	var issues contracts.Issues
	issues.RequireText("label", t.Label, maxLabelLength)
	if issues.CheckText("labelSingular", t.LabelSingular, maxLabelLength); len(issues) > 0 {
		return issues.Err()
	}
	t.UpdatedAt = s.Now()
	return cmp.Or(s.Taxonomies.Save(ctx, *t), s.emit(ctx, who, action, *t))
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, t contracts.Taxonomy, lostTerms ...string) error {
	return s.Emit(ctx, contracts.Change{
		Action: action, By: who, TargetID: t.ID, Details: contracts.Details{"name": t.Name, "locale": t.Locale},
		Outdates: append(contracts.Map(lostTerms, contracts.TermTag.Of), contracts.TaxonomyTag.Named(who.SiteID, t.Name)),
	})
}
