package seeds

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type seedTaxonomy struct {
	taxonomies.NewTaxonomy
	Terms []seedTerm `json:"terms"`
}

// seedTerm's ID and TranslationOf are local to the file, and its Parent is a slug.
type seedTerm struct {
	ID     string `json:"id"`
	Parent string `json:"parent"`
	taxonomies.NewTerm
}

func (r run) importTaxonomy(ctx context.Context, wanted seedTaxonomy) error {
	// A name in another locale joins the others by itself.
	wanted.Locale, wanted.TranslationOf = cmp.Or(wanted.Locale, r.seed.DefaultLocale), ""
	wanted.Collections = contracts.Where(wanted.Collections, func(slug string) bool {
		_, err := r.Schema.Collection(ctx, r.who, slug)
		if err != nil && r.Collection == "" {
			r.report.Omit("the collection "+contracts.Excerpt(slug)+" of the taxonomy "+contracts.Excerpt(wanted.Name), 1, "the site has no such collection")
		}
		return err == nil
	})
	nests := slices.ContainsFunc(wanted.Terms, func(term seedTerm) bool { return term.Parent != "" })
	isNew, err := r.Taxonomies.Ensure(ctx, r.who, wanted.NewTaxonomy, nests)
	if err != nil {
		return err
	} else if isNew {
		r.report.Taxonomies.Created++
	} else {
		r.report.Taxonomies.Existing++
	}
	// Parents come afterwards, since one may follow its children in the file.
	var nested []seedTerm
	err = each("terms", wanted.Terms, func(term seedTerm) error {
		term.Locale, term.TranslationOf = cmp.Or(term.Locale, wanted.Locale), cmp.Or(r.termIDs[term.TranslationOf], term.TranslationOf)
		id, isNew, err := r.importTerm(ctx, wanted.Name, term)
		if term.Slug != nil {
			r.termIDs[wanted.Name+"/"+*term.Slug] = id // as a menu may name it
		}
		if r.termIDs[term.ID] = id; isNew && term.Parent != "" {
			term.ID = id
			nested = append(nested, term)
		}
		delete(r.termIDs, "")
		return err
	})
	for _, term := range nested {
		err = cmp.Or(err, within("the parent of the term "+contracts.Excerpt(*term.Label), r.nest(ctx, wanted.Name, term)))
	}
	return err
}

func (r run) importTerm(ctx context.Context, taxonomy string, wanted seedTerm) (id string, isNew bool, err error) {
	if wanted.Slug == nil && wanted.Label != nil {
		wanted.Slug = new(cmp.Or(slugs.Derive(*wanted.Label), "term"))
	}
	term, err := r.Taxonomies.CreateTerm(ctx, r.who, taxonomy, wanted.NewTerm)
	if isNew, err = count(&r.report.Terms, err); isNew || err != nil {
		return term.ID, isNew, err
	}
	existing, err := r.Taxonomies.Term(ctx, r.who, taxonomies.TermRef{Taxonomy: taxonomy, Key: *cmp.Or(wanted.Slug, &wanted.TranslationOf), Locale: wanted.Locale})
	if contracts.NotFound.Matches(err) {
		err = nil // its locale of that group has another slug
	}
	return existing.ID, false, err
}

func (r run) nest(ctx context.Context, taxonomy string, term seedTerm) error {
	parent, err := r.Taxonomies.Term(ctx, r.who, taxonomies.TermRef{Taxonomy: taxonomy, Key: term.Parent, Locale: term.Locale})
	if contracts.NotFound.Matches(err) {
		parent, err = r.Taxonomies.Term(ctx, r.who, taxonomies.TermRef{Taxonomy: taxonomy, Key: term.Parent})
	}
	if err == nil {
		_, err = r.Taxonomies.UpdateTerm(ctx, r.who, taxonomies.TermRef{Taxonomy: taxonomy, Key: term.ID}, taxonomies.TermPatch{ParentID: contracts.Some(parent.ID)})
	}
	return err
}
