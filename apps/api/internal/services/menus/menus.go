// Package menus keeps a site's navigation.
package menus

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	kind           = "menu"
	maxLabelLength = 200
)

// Terms finds the terms that items link to.
type Terms interface {
	Get(ctx context.Context, siteID, id string) (contracts.Term, bool, error)
	InGroups(ctx context.Context, siteID string, groups ...string) ([]contracts.Term, error)
}

// Service manages menus.
type Service struct {
	contracts.Kernel
	Catalog entries.Catalog
	Store   contracts.Shelf[contracts.Menu]
	Entries entries.Reader
	Terms   Terms
}

// Ref names a menu. The locale is needed only to change one that has several.
type Ref struct {
	Name, Locale string
}

// NewMenu is a menu to create. With translationOf it starts with its source's items.
type NewMenu struct {
	_             struct{} `additionalProperties:"false"`
	Name          string   `json:"name"`
	Label         string   `json:"label"`
	Locale        string   `json:"locale,omitempty"`
	TranslationOf string   `json:"translationOf,omitempty" doc:"The id of the same name in another locale."`
}

// MenuSummary is a menu without its items.
type MenuSummary struct {
	contracts.Owned
	contracts.Translated
	Name      string `json:"name"`
	Label     string `json:"label"`
	ItemCount int    `json:"itemCount"`
}

func summary(m contracts.Menu) MenuSummary {
	return MenuSummary{m.Owned, m.Translated, m.Name, m.Label, len(m.Items)}
}

// List returns the site's menus, in every locale unless one is named.
func (s *Service) List(ctx context.Context, who contracts.Actor, locale string) ([]MenuSummary, error) {
	all, err := s.Store.All(ctx, who.SiteID)
	return contracts.Map(contracts.Where(all, func(m contracts.Menu) bool { return m.IsIn(locale) }), summary), cmp.Or(s.Require(who, contracts.MenusRead), err)
}

// Get returns a menu with its items.
func (s *Service) Get(ctx context.Context, who contracts.Actor, ref Ref) (contracts.Menu, error) {
	locales, localesErr := entries.LocalesOf(ctx, s.Catalog, who.SiteID)
	family, err := s.Store.Under(ctx, who.SiteID, ref.Name)
	m, missing := contracts.PickToRead(family, locales, kind, ref.Locale)
	return m, cmp.Or(s.Require(who, contracts.MenusRead), localesErr, err, missing)
}

// Translations returns a menu in all its locales.
func (s *Service) Translations(ctx context.Context, who contracts.Actor, name string) (contracts.Translations[MenuSummary], error) {
	family, err := s.Store.Under(ctx, who.SiteID, name)
	return contracts.TranslationsOf(contracts.Map(family, summary), kind, cmp.Or(s.Require(who, contracts.MenusRead), err))
}

// Create adds a menu. A name that exists in other locales joins them.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input NewMenu) (m contracts.Menu, err error) {
	err = s.Write(ctx, who, contracts.MenusManage, func(ctx context.Context) error {
		locales, localesErr := entries.LocalesOf(ctx, s.Catalog, who.SiteID)
		m = contracts.Menu{Owned: s.Own(who), Name: slugs.Normalize(input.Name), Label: input.Label}
		family, err := s.Store.Under(ctx, who.SiteID, m.Name)
		var issues contracts.Issues
		locale := locales.Admit(input.Locale, &issues)
		if err := slugs.Check(m.Name); err != nil {
			issues.Add("name", contracts.IssueInvalidFormat, "%v", err)
		}
		source, found := contracts.Find(family, func(source contracts.Menu) bool { return source.ID == input.TranslationOf })
		if !found && input.TranslationOf != "" {
			issues.Add("translationOf", contracts.IssueInvalidValue, "must be the id of a menu with the same name")
		}
		if err := cmp.Or(localesErr, err, issues.Err()); err != nil {
			return err
		}
		if m.Translated, err = contracts.Translate(m.ID, locale, family); err != nil {
			return contracts.Conflict.At("name", contracts.IssueNotUnique, "%q is taken by another menu in %s", m.Name, locale)
		}
		m.Items = copyItems(source.Items, m)
		return s.save(ctx, who, contracts.MenuCreated, &m)
	})
	return m, err
}

// Translate adds another locale of a menu, with a copy of its items.
func (s *Service) Translate(ctx context.Context, who contracts.Actor, source Ref, locale, label string) (contracts.Menu, error) {
	if err := s.Require(who, contracts.MenusManage); err != nil {
		return contracts.Menu{}, err
	}
	locales, localesErr := entries.LocalesOf(ctx, s.Catalog, who.SiteID)
	family, err := s.Store.Under(ctx, who.SiteID, source.Name)
	m, missing := contracts.PickToRead(family, locales, kind, source.Locale)
	if err := cmp.Or(localesErr, err, missing); err != nil {
		return m, err
	}
	return s.Create(ctx, who, NewMenu{Name: m.Name, Label: cmp.Or(label, m.Label), Locale: locale, TranslationOf: m.ID})
}

func copyItems(items []contracts.MenuItem, to contracts.Menu) []contracts.MenuItem {
	ids := map[string]string{}
	for _, item := range items {
		ids[item.ID] = contracts.NewID()
	}
	return contracts.Map(items, func(item contracts.MenuItem) contracts.MenuItem {
		item.ID, item.ParentID, item.MenuID, item.CreatedAt = ids[item.ID], contracts.NullString(ids[string(item.ParentID)]), to.ID, to.CreatedAt
		return item
	})
}

// Relabel changes a menu's label, if one is given.
func (s *Service) Relabel(ctx context.Context, who contracts.Actor, ref Ref, label *string) (contracts.Menu, error) {
	return s.change(ctx, who, ref, func(_ context.Context, m *contracts.Menu) error {
		contracts.Assign(&m.Label, label)
		return nil
	})
}

// Delete removes one locale of a menu.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, ref Ref) error {
	return s.with(ctx, who, ref, func(ctx context.Context, m contracts.Menu) error {
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, m.ID), s.emit(ctx, who, contracts.MenuDeleted, m))
	})
}

// FollowRenames subscribes in the transaction: items follow a collection to its new slug.
func (s *Service) FollowRenames(ctx context.Context, change contracts.Change) error {
	previous, renamed := change.RenamedCollection()
	if !renamed {
		return nil
	}
	all, err := s.Store.All(ctx, change.By.SiteID)
	for _, m := range all {
		stale := contracts.Where(contracts.Pointers(m.Items), func(item *contracts.MenuItem) bool {
			return linksToEntries(*item) && string(item.ReferenceCollection) == previous
		})
		for _, item := range stale {
			item.ReferenceCollection = contracts.NullString(change.Collection)
		}
		if len(stale) > 0 && err == nil {
			err = s.save(ctx, change.By, contracts.MenuUpdated, &m)
		}
	}
	return err
}

func (s *Service) with(ctx context.Context, who contracts.Actor, ref Ref, fn func(context.Context, contracts.Menu) error) error {
	return s.Write(ctx, who, contracts.MenusManage, func(ctx context.Context) error {
		family, err := s.Store.Under(ctx, who.SiteID, ref.Name)
		m, missing := contracts.Pick(family, kind, ref.Locale)
		if err := cmp.Or(err, missing); err != nil {
			return err
		}
		return fn(ctx, m)
	})
}

func (s *Service) change(ctx context.Context, who contracts.Actor, ref Ref, edit func(context.Context, *contracts.Menu) error) (changed contracts.Menu, err error) {
	err = s.with(ctx, who, ref, func(ctx context.Context, m contracts.Menu) error {
		changed = m
		if err := edit(ctx, &changed); err != nil {
			return err
		}
		return s.save(ctx, who, contracts.MenuUpdated, &changed)
	})
	return changed, err
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, m *contracts.Menu) error {
	var issues contracts.Issues
	issues.RequireText("label", m.Label, maxLabelLength)
	if err := cmp.Or(issues.Err(), checkTree(m.Items)); err != nil {
		return err
	}
	slices.SortStableFunc(m.Items, func(a, b contracts.MenuItem) int { return cmp.Compare(a.SortOrder, b.SortOrder) })
	m.UpdatedAt = s.Now()
	return cmp.Or(s.Store.Save(ctx, *m), s.emit(ctx, who, action, *m))
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, m contracts.Menu) error {
	return s.Emit(ctx, contracts.Change{
		Action: action, By: who, TargetID: m.ID, Details: contracts.Details{"name": m.Name, "locale": m.Locale},
		Outdates: []string{contracts.MenuTag.Named(who.SiteID, m.Name)},
	})
}
