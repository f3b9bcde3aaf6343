package delivery

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PublicEntry is a published entry. It tells nothing of accounts or of pending edits.
type PublicEntry struct {
	ID               string                  `json:"id"`
	Type             string                  `json:"type" doc:"The collection's slug."`
	Slug             contracts.NullString    `json:"slug"`
	Locale           string                  `json:"locale"`
	TranslationGroup string                  `json:"translationGroup"`
	PublishedAt      contracts.Time          `json:"publishedAt"`
	UpdatedAt        contracts.Time          `json:"updatedAt" doc:"When the published values last changed."`
	Data             contracts.Data          `json:"data" doc:"With expand, a reference field is an entry or, if it is multiple, a list of them."`
	Terms            map[string][]PublicTerm `json:"terms,omitempty" doc:"By taxonomy."`
	Bylines          []PublicByline          `json:"bylines,omitempty"`
	SEO              *contracts.SEO          `json:"seo,omitempty" doc:"Its image is a URL."`
	Plugins          contracts.Data          `json:"plugins,omitempty" doc:"What plugins' filters add, by plugin."`
}

// PublicTerm is one of an entry's terms.
type PublicTerm struct {
	ID    string `json:"id"`
	Slug  string `json:"slug"`
	Label string `json:"label"`
}

// PublicByline is one of an entry's credits.
type PublicByline struct {
	ID          string `json:"id"`
	Slug        string `json:"slug"`
	DisplayName string `json:"displayName"`
	RoleLabel   string `json:"roleLabel,omitempty"`
	Bio         string `json:"bio,omitempty"`
	WebsiteURL  string `json:"websiteUrl,omitempty"`
	AvatarURL   string `json:"avatarUrl,omitempty"`
}

// items turns entries into what readers get, with a fixed number of queries, and takes their Data over. c has only the fields that they may see.
func (s *Service) items(ctx context.Context, c contracts.Collection, all ...contracts.Entry) ([]PublicEntry, error) {
	if len(all) == 0 {
		return []PublicEntry{}, nil
	}
	terms, termsErr := s.Terms.Of(ctx, c, all)
	credits, creditsErr := s.Credits.Of(ctx, c, all)
	var files []string
	for _, e := range all {
		if c.HasSEO {
			files = append(files, string(e.SEO.Image))
		}
		for _, credit := range credits[e.ID] {
			files = append(files, string(credit.Byline.AvatarMediaID))
		}
	}
	addresses, err := s.Files.Addresses(ctx, c.SiteID, files...)
	items := contracts.Map(all, func(e contracts.Entry) PublicEntry {
		return PublicEntry{
			ID: e.ID, Type: c.Slug, Slug: e.Slug, Locale: e.Locale, TranslationGroup: e.TranslationGroup, PublishedAt: e.PublishedAt, UpdatedAt: e.LiveUpdatedAt,
			Data: entries.Narrow(c, e.Data), Terms: publicTerms(terms[e.ID]), Bylines: publicBylines(credits[e.ID], addresses), SEO: publicSEO(c, e.SEO, addresses), Plugins: e.Notes,
		}
	})
	return items, cmp.Or(termsErr, creditsErr, err, s.Files.Present(ctx, c, true, contracts.Map(items, func(item PublicEntry) contracts.Data { return item.Data })...))
}

func publicTerms(terms []contracts.Term) map[string][]PublicTerm {
	if len(terms) == 0 {
		return nil
	}
	byTaxonomy := map[string][]PublicTerm{}
	for _, t := range terms {
		byTaxonomy[t.Taxonomy] = append(byTaxonomy[t.Taxonomy], PublicTerm{t.ID, t.Slug, t.Label})
	}
	return byTaxonomy
}

func publicBylines(credits []contracts.Credit, addresses map[string]string) []PublicByline {
	return contracts.Map(credits, func(credit contracts.Credit) PublicByline {
		b := credit.Byline
		return PublicByline{b.ID, b.Slug, b.DisplayName, string(credit.RoleLabel), string(b.Bio), string(b.WebsiteURL), addresses[string(b.AvatarMediaID)]}
	})
}

func publicSEO(c contracts.Collection, seo contracts.SEO, addresses map[string]string) *contracts.SEO {
	if !c.HasSEO {
		return nil
	}
	if contracts.IsID(string(seo.Image)) {
		seo.Image = contracts.NullString(addresses[string(seo.Image)])
	}
	return new(seo)
}
