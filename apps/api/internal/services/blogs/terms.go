package blogs

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxLabel, maxDescription = 200, 10_000

type taxonomy struct {
	name        string
	collections []string
	terms       []*term
	bySlug      map[string]*term
}

type term struct {
	slug, label, description, parent, language string
	// original is the term that this one translates.
	original *term
	laid     bool
}

// term adds one that the file has not named before, and returns it either way.
func (b *blog) term(taxonomyName string, said term) *term {
	t := b.termLists[taxonomyName]
	if t == nil {
		t = &taxonomy{name: taxonomyName, bySlug: map[string]*term{}}
		b.taxonomies, b.termLists[taxonomyName] = append(b.taxonomies, t), t
	}
	if said.slug = termSlug(said.slug, said.label); t.bySlug[said.slug] == nil {
		t.terms, t.bySlug[said.slug] = append(t.terms, &said), &said
	}
	return t.bySlug[said.slug]
}

func termSlug(slug, label string) string {
	return cmp.Or(usableSlug(slug, label), "term-"+intake.Origin(slug, label)[:8])
}

func (b *blog) layTaxonomies(ctx context.Context) error {
	for _, t := range b.taxonomies {
		offered := contracts.Where(t.collections, func(slug string) bool { return b.Collection == "" || slug == b.Collection })
		if b.Collection != "" && len(offered) == 0 {
			continue
		}
		nests := slices.ContainsFunc(t.terms, func(each *term) bool { return each.parent != "" })
		err := b.Do(ctx, intake.Task{Write: func(ctx context.Context, notes *contracts.Report) (err error) {
			_, missing := b.Taxonomies.Get(ctx, b.Who, t.name, "")
			if !b.DryRun {
				_, err = b.Taxonomies.Ensure(ctx, b.Who, taxonomies.NewTaxonomy{Name: t.name, Label: labelOf(t.name), Hierarchical: nests, Collections: offered}, nests)
			}
			return b.Add(&notes.Taxonomies, missing == nil, func() error { return err })
		}})
		for i := 0; err == nil && i < len(t.terms); i++ {
			err = b.layTerm(ctx, t, t.terms[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// layTerm writes a term after those that it names.
func (b *blog) layTerm(ctx context.Context, t *taxonomy, wanted *term) error {
	if wanted == nil || wanted.laid {
		return nil
	}
	wanted.laid = true
	if err := b.layTerm(ctx, t, t.bySlug[usableSlug(wanted.parent, "")]); err != nil {
		return err
	}
	if err := b.layTerm(ctx, t, wanted.original); err != nil {
		return err
	}
	return b.Do(ctx, intake.Task{What: "terms", Name: wanted.slug, Write: func(ctx context.Context, notes *contracts.Report) error {
		_, exists, err := b.Term(ctx, t.name, wanted.slug)
		if err != nil {
			return err
		}
		return b.Add(&notes.Terms, exists, func() error { return b.createTerm(ctx, notes, t.name, wanted) })
	}})
}

func (b *blog) createTerm(ctx context.Context, notes *contracts.Report, taxonomy string, wanted *term) error {
	input := taxonomies.NewTerm{Locale: b.locales[wanted.language], TermPatch: taxonomies.TermPatch{
		Slug: &wanted.slug, Label: new(intake.Clip(notes, "terms' names", cmp.Or(wanted.label, wanted.slug), maxLabel)),
		Description: contracts.Some(intake.Clip(notes, "terms' descriptions", wanted.description, maxDescription)),
	}}
	if wanted.original != nil {
		translation := input
		translation.TranslationOf = wanted.original.slug
		if done, err := b.Part(ctx, notes, "links between terms' translations", wanted.slug, func(ctx context.Context) error {
			_, err := b.Taxonomies.CreateTerm(ctx, b.Who, taxonomy, translation)
			return err
		}); done || err != nil {
			return err
		}
	}
	created, err := b.Taxonomies.CreateTerm(ctx, b.Who, taxonomy, input)
	if err != nil || wanted.parent == "" {
		return err
	}
	_, err = b.Part(ctx, notes, "terms' parents", wanted.slug, func(ctx context.Context) error {
		parent, err := b.Taxonomies.Term(ctx, b.Who, taxonomies.TermRef{Taxonomy: taxonomy, Key: usableSlug(wanted.parent, "")})
		if err == nil {
			_, err = b.Taxonomies.UpdateTerm(ctx, b.Who, taxonomies.TermRef{Taxonomy: taxonomy, Key: created.ID}, taxonomies.TermPatch{ParentID: contracts.Some(parent.ID)})
		}
		return err
	})
	return err
}

type author struct {
	slug, name, bio, website, picture string
}

// author adds one whose key the file has not named before. Another name with the same slug is another person.
func (b *blog) author(key string, said author) {
	if _, known := b.authorAt[key]; known || key == "" {
		return
	}
	said.slug = cmp.Or(usableSlug(said.slug, said.name), "author")
	at, taken := b.authorOfSlug[said.slug]
	if taken && said.name != key && said.name != b.authors[at].name || said.slug == "author" {
		said.slug, taken = said.slug+"-"+intake.Origin(key)[:6], false
	}
	if !taken {
		at, b.authors = len(b.authors), append(b.authors, said)
	}
	b.authorAt[key], b.authorOfSlug[said.slug] = at, at
}

func (b *blog) layAuthors(ctx context.Context) (err error) {
	for _, a := range b.authors {
		var avatar contracts.Media
		task := intake.Task{What: "authors", Name: a.slug, Write: func(ctx context.Context, notes *contracts.Report) error {
			_, exists, err := b.Byline(ctx, a.slug)
			if err != nil {
				return err
			}
			return b.Add(&notes.Bylines, exists, func() error { return b.createByline(ctx, notes, a, avatar.ID) })
		}}
		if a.picture != "" {
			task.Prepare = func(ctx context.Context, notes *contracts.Report) (err error) {
				avatar, _, err = b.Fetch(ctx, notes, intake.Remote{URL: a.picture})
				return err
			}
		}
		if err == nil {
			err = b.Do(ctx, task)
		}
	}
	return err
}

func (b *blog) createByline(ctx context.Context, notes *contracts.Report, a author, avatarID string) error {
	if a.website != "" && !fieldtypes.IsWebAddress(a.website) {
		notes.Omit("authors' websites", 1, "they are no web addresses", contracts.Excerpt(a.website))
		a.website = ""
	}
	_, err := b.Bylines.Create(ctx, b.Who, bylines.NewByline{BylinePatch: bylines.BylinePatch{
		Slug: &a.slug, DisplayName: new(intake.Clip(notes, "authors' names", cmp.Or(a.name, a.slug), maxLabel)),
		Bio: contracts.Some(intake.Clip(notes, "authors' descriptions", a.bio, maxDescription)), WebsiteURL: contracts.Some(a.website), AvatarMediaID: contracts.Some(avatarID),
	}})
	return err
}

// credits returns the bylines of some authors, by their keys.
func (b *blog) credits(ctx context.Context, keys []string) (credits []contracts.CreditInput, err error) {
	for _, key := range keys {
		at, known := b.authorAt[key]
		if !known {
			continue
		}
		byline, found, err := b.Byline(ctx, b.authors[at].slug)
		if err != nil {
			return nil, err
		}
		if found {
			addOnce(&credits, contracts.CreditInput{BylineID: byline.ID})
		}
	}
	return credits, nil
}
