package menus

import (
	"cmp"
	"context"
	"net/url"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PublicMenu is a menu as a tree of ready links.
type PublicMenu struct {
	Name   string           `json:"name"`
	Label  string           `json:"label"`
	Locale string           `json:"locale"`
	Items  []PublicMenuItem `json:"items"`
}

// PublicMenuItem is one link, with those under it.
type PublicMenuItem struct {
	ID         string           `json:"id"`
	Label      string           `json:"label"`
	URL        string           `json:"url,omitempty" doc:"Absent for a heading."`
	Target     string           `json:"target,omitempty"`
	TitleAttr  string           `json:"titleAttr,omitempty"`
	CSSClasses string           `json:"cssClasses,omitempty"`
	Children   []PublicMenuItem `json:"children"`
}

// Deliver returns a menu to anybody, in the nearest locale. An item whose entry readers cannot see is left out, with all under it.
func (s *Service) Deliver(ctx context.Context, site contracts.SiteRef, ref Ref) (menu PublicMenu, err error) {
	err = s.Catalog.Read(ctx, site, func(schema contracts.Schema) error {
		family, err := s.Store.Under(ctx, site.ID, ref.Name)
		m, found := contracts.Nearest(family, schema.Locales, ref.Locale)
		if !found {
			return cmp.Or(err, contracts.ErrNoSuch(kind))
		}
		reading.Shows(ctx, contracts.MenuTag.Named(site.ID, m.Name))
		addresses, err := s.addresses(ctx, entries.Publicly(schema, site), m.Items, cmp.Or(ref.Locale, m.Locale))
		menu = PublicMenu{m.Name, m.Label, m.Locale, under("", m.Items, addresses)}
		return err
	})
	return menu, err
}

func under(parentID string, items []contracts.MenuItem, addresses map[string]string) []PublicMenuItem {
	shown := contracts.Where(items, func(item contracts.MenuItem) bool {
		return string(item.ParentID) == parentID && (item.Type == "custom" || addresses[item.ID] != "")
	})
	return contracts.Map(shown, func(item contracts.MenuItem) PublicMenuItem {
		address := cmp.Or(addresses[item.ID], string(item.CustomURL))
		return PublicMenuItem{item.ID, item.Label, address, string(item.Target), string(item.TitleAttr), string(item.CSSClasses), under(item.ID, items, addresses)}
	})
}

// addresses returns where each item that names something leads, with a query for each collection and one for terms.
func (s *Service) addresses(ctx context.Context, view entries.View, items []contracts.MenuItem, locale string) (map[string]string, error) {
	addresses, referenceOf := map[string]string{}, func(item contracts.MenuItem) string { return string(item.ReferenceID) }
	if slices.ContainsFunc(items, linksToEntries) {
		reading.Shows(ctx, contracts.SchemaTag.Of(view.Who.SiteID))
	}
	for _, sight := range view.All() {
		own := contracts.Where(items, func(item contracts.MenuItem) bool {
			return linksToEntries(item) && string(item.ReferenceCollection) == sight.Slug
		})
		byGroup, err := entries.ByGroup(ctx, s.Entries, sight.Brief(), contracts.Map(own, referenceOf))
		if err != nil {
			return nil, err
		}
		for _, item := range own {
			if e, found := contracts.Nearest(byGroup[referenceOf(item)], sight.Locales, locale); found {
				addresses[item.ID] = sight.PathOf(e)
				reading.Shows(ctx, contracts.EntryTag.Of(e.TranslationGroup))
			} else if item.ReferenceID == "" {
				addresses[item.ID] = "/" + sight.Slug
			} else {
				reading.Shows(ctx, contracts.LinksTag.Veiled(referenceOf(item)))
			}
		}
	}
	own := contracts.Where(items, func(item contracts.MenuItem) bool { return item.Type == "taxonomy" })
	terms, err := s.Terms.InGroups(ctx, view.Who.SiteID, contracts.Map(own, referenceOf)...)
	for _, item := range own {
		reading.Shows(ctx, contracts.TermTag.Of(referenceOf(item)))
		family := contracts.Where(terms, func(t contracts.Term) bool { return t.TranslationGroup == referenceOf(item) })
		if term, found := contracts.Nearest(family, view.Schema.Locales, locale); found {
			addresses[item.ID] = "/" + term.Taxonomy + "/" + url.PathEscape(term.Slug)
		}
	}
	return addresses, err
}
