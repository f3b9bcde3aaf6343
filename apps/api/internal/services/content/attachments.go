package content

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Attachments are the parts of an entry besides its values.
type Attachments struct {
	SEO        *SEOPatch                `json:"seo,omitempty" doc:"Merged by key, and live at once."`
	Bylines    *[]contracts.CreditInput `json:"bylines,omitempty" doc:"Replaces the credits, at once."`
	Taxonomies map[string][]string      `json:"taxonomies,omitempty" doc:"Replaces the terms of each taxonomy it names, at once. Slugs or ids."`
	References map[string][]string      `json:"references,omitempty" doc:"The entry ids of each reference field it names. They wait in the draft."`
}

// SEOPatch changes the keys it has.
type SEOPatch struct {
	Title       contracts.Opt[string] `json:"title,omitzero"`
	Description contracts.Opt[string] `json:"description,omitzero"`
	Image       contracts.Opt[string] `json:"image,omitzero" doc:"A media id, or an address."`
	Canonical   contracts.Opt[string] `json:"canonical,omitzero"`
	NoIndex     *bool                 `json:"noIndex,omitempty"`
}

func (s *Service) applySEO(ctx context.Context, t *target, patch *SEOPatch) error {
	if patch == nil {
		return nil
	}
	seo := t.SEO
	patch.Title.ApplyTo((*string)(&seo.Title))
	patch.Description.ApplyTo((*string)(&seo.Description))
	patch.Image.ApplyTo((*string)(&seo.Image))
	patch.Canonical.ApplyTo((*string)(&seo.Canonical))
	contracts.Assign(&seo.NoIndex, patch.NoIndex)

	var issues contracts.Issues
	if !t.collection.HasSEO && seo != t.SEO {
		issues.Add("seo", contracts.IssueInvalidValue, "needs hasSeo, which is off for %s", t.collection.Slug)
	}
	issues.CheckText("seo.title", string(seo.Title), 500)
	issues.CheckText("seo.description", string(seo.Description), 2000)
	for path, address := range map[string]string{"seo.canonical": string(seo.Canonical), "seo.image": string(seo.Image)} {
		isID := path == "seo.image" && contracts.IsID(address)
		if issues.CheckText(path, address, 2000); address != "" && !isID && !fieldtypes.IsWebAddress(address) && !contracts.IsLocalPath(address) {
			issues.Add(path, contracts.IssueInvalidFormat, "must be an http or https address, or a path")
		}
	}
	if seo.Image != t.SEO.Image && contracts.IsID(string(seo.Image)) && len(issues) == 0 {
		if err := entries.CheckFile(ctx, s.Files, t.who.SiteID, "seo.image", seo.Image); err != nil {
			return err
		}
	}
	t.SEO = seo
	return issues.Err()
}

// tie gives an entry the terms and the credits that are named.
func (s *Service) tie(ctx context.Context, t *target, given Attachments) error {
	if given.Bylines != nil {
		if err := s.Bylines.Credit(ctx, t.collection, t.Entry, *given.Bylines); err != nil {
			return err
		}
	}
	if len(given.Taxonomies) == 0 {
		return nil
	}
	return s.Terms.Assign(ctx, t.collection, t.Entry, given.Taxonomies)
}

// atOnce names the parts that are given and do not wait in a draft.
func (a Attachments) atOnce() (parts []string) {
	for name, given := range map[string]bool{"seo": a.SEO != nil, "bylines": a.Bylines != nil, "taxonomies": len(a.Taxonomies) > 0} {
		if given {
			parts = append(parts, name)
		}
	}
	slices.Sort(parts)
	return parts
}

// EntryTerms is an entry's terms in one taxonomy.
type EntryTerms struct {
	Terms         []contracts.Term `json:"terms"`
	Unresolved    []UnresolvedTerm `json:"unresolved" doc:"Those that have neither the entry's locale nor the default one."`
	EntryLocale   string           `json:"entryLocale"`
	DefaultLocale string           `json:"defaultLocale"`
}

// UnresolvedTerm is a term that waits for a translation.
type UnresolvedTerm struct {
	TranslationGroup string           `json:"translationGroup"`
	AvailableLocales []string         `json:"availableLocales"`
	Translations     []contracts.Term `json:"translations"`
}

// TermsOf returns an entry's terms in a taxonomy.
func (s *Service) TermsOf(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, taxonomy string) (terms EntryTerms, err error) {
	err = s.look(ctx, who, contracts.ContentRead, ref, func(t *target) (err error) {
		terms, err = s.termsOf(ctx, t.collection, t.edited(), taxonomy)
		return err
	})
	return terms, err
}

// SetTerms replaces an entry's terms in a taxonomy: at once, unless they must wait for a review.
func (s *Service) SetTerms(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, taxonomy string, termIDs []string) (terms EntryTerms, err error) {
	err = s.withEntry(ctx, who, ref, toEdit(), func(ctx context.Context, t *target) error {
		next, details := edit{data: t.working(), slug: cmp.Or(t.stagedSlug(), t.Slug), selections: t.selections()}, contracts.Details{"fields": []string{}}
		atOnce, err := s.applyParts(ctx, t, EntryPatch{Attachments: Attachments{Taxonomies: map[string][]string{taxonomy: termIDs}}}, &next)
		if next.parts != nil {
			err = s.stage(ctx, t, next, true)
		} else if len(atOnce) > 0 {
			if details["parts"] = atOnce; t.IsLive() {
				t.LiveUpdatedAt = s.Now()
			}
		}
		if err != nil {
			return err
		}
		if terms, err = s.termsOf(ctx, t.collection, t.edited(), taxonomy); err != nil || next.parts == nil && len(atOnce) == 0 {
			return err
		}
		// With the same _rev, since the reply carries none and an open editor's must stay good.
		if err := s.Entries.Update(ctx, t.collection, t.Entry); err != nil {
			return err
		}
		return s.emit(ctx, t, contracts.ContentUpdated, details)
	})
	return terms, err
}

func (s *Service) termsOf(ctx context.Context, c contracts.Collection, e contracts.Entry, taxonomy string) (EntryTerms, error) {
	terms := EntryTerms{[]contracts.Term{}, []UnresolvedTerm{}, e.Locale, c.Locales.Default()}
	groups, err := s.Terms.OfEntry(ctx, c, e, taxonomy)
	for _, translations := range groups {
		if term, found := contracts.InLocale(translations, e.Locale, terms.DefaultLocale); found {
			terms.Terms = append(terms.Terms, term)
			continue
		}
		locales := contracts.Map(translations, func(t contracts.Term) string { return t.Locale })
		terms.Unresolved = append(terms.Unresolved, UnresolvedTerm{translations[0].TranslationGroup, locales, translations})
	}
	return terms, err
}
