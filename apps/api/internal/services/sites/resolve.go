package sites

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Settings reads what a site says of itself.
type Settings interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
}

// SiteFacts is what anybody may know of a site.
type SiteFacts struct {
	ID            string   `json:"id"`
	Slug          string   `json:"slug"`
	Name          string   `json:"name"`
	Title         string   `json:"title,omitempty"`
	Tagline       string   `json:"tagline,omitempty"`
	URL           string   `json:"url,omitempty"`
	Timezone      string   `json:"timezone,omitempty"`
	DefaultLocale string   `json:"defaultLocale"`
	Locales       []string `json:"locales,omitempty"`
}

// Resolve finds the site with the given id or slug. With none it takes the site
// that claims host, else the default one. An unknown name is a SITE_NOT_FOUND.
func (s *Service) Resolve(ctx context.Context, name, host string) (site contracts.SiteRef, err error) {
	ctx, cancel := context.WithTimeout(ctx, contracts.LookupTimeout)
	defer cancel()
	found := false
	switch {
	case name == "":
		site, found, err = s.Store.AtHost(ctx, normalizeHost(host))
	case slugPattern.MatchString(name) || contracts.IsID(name):
		site, found, err = s.Store.Named(ctx, name)
	}
	if err == nil && !found {
		err = contracts.SiteNotFound.Errorf("There is no site %q.", contracts.Excerpt(name))
	}
	return site, err
}

// Facts describes a site to anybody.
func (s *Service) Facts(ctx context.Context, siteID string) (SiteFacts, error) {
	site, found, err := s.Store.Find(ctx, siteID)
	if err != nil || !found {
		return SiteFacts{}, cmp.Or[error](err, contracts.SiteNotFound.Errorf("This site no longer exists."))
	}
	settings, err := s.Settings.All(ctx, siteID)
	text := contracts.Data(settings).Text
	return SiteFacts{
		ID: site.ID, Slug: site.Slug, Name: site.Name, DefaultLocale: settings.Locales().Default(), Locales: settings.Locales().List,
		Title: text("title"), Tagline: text("tagline"), URL: text("url"), Timezone: text("timezone"),
	}, err
}
