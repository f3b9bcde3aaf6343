package seeds

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type seedByline struct {
	ID     string          `json:"id"`
	Avatar json.RawMessage `json:"avatar"`
	bylines.NewByline
}

type seedMenu struct {
	Name   string         `json:"name"`
	Label  string         `json:"label"`
	Locale string         `json:"locale"`
	Items  []seedMenuItem `json:"items"`
}

type seedMenuItem struct {
	menus.MenuItemPatch
	URL        string         `json:"url"`
	Ref        string         `json:"ref"`
	Collection string         `json:"collection"`
	Children   []seedMenuItem `json:"children"`
}

type seedArea struct {
	layout.NewWidgetArea
	Widgets []seedWidget `json:"widgets"`
}

// seedWidget has its props under either name in seeds as they are found.
type seedWidget struct {
	layout.WidgetPatch
	Props    json.RawMessage `json:"props"`
	Settings json.RawMessage `json:"settings"`
}

// each imports the items of one section of the file, and says which one is at fault.
func each[T any](section string, items []T, add func(T) error) error {
	for i, item := range items {
		if err := add(item); err != nil {
			return within(fmt.Sprintf("%s.%d", section, i), err)
		}
	}
	return nil
}

// count takes the outcome of creating something, and reports whether it is new. A name that is taken is no fault.
func count(t *contracts.Tally, err error) (isNew bool, _ error) {
	if contracts.Conflict.Matches(err) || contracts.BlockTypeExists.Matches(err) {
		t.Existing++
		return false, nil
	}
	t.Created++
	return err == nil, err
}

func (r run) importByline(ctx context.Context, wanted seedByline) error {
	if wanted.Locale = cmp.Or(wanted.Locale, r.seed.DefaultLocale); wanted.TranslationOf != "" {
		wanted.TranslationOf = cmp.Or(r.bylineIDs[wanted.TranslationOf], wanted.TranslationOf)
	}
	b, err := r.Bylines.Create(ctx, r.who, wanted.NewByline)
	isNew, err := count(&r.report.Bylines, err)
	if isNew && !contracts.NoValue(wanted.Avatar) {
		r.report.Omit("bylines' avatars", 1, "they name files of another library")
	}
	if !isNew && err == nil {
		var holders []contracts.Byline
		holders, err = r.Bylines.Store.Under(ctx, r.who.SiteID, b.Slug)
		b, _ = contracts.Nearest(holders, contracts.Locales{}, wanted.Locale)
	}
	r.bylineIDs[wanted.ID] = b.ID
	return err
}

func (r run) importMenu(ctx context.Context, wanted seedMenu) error {
	m, err := r.Menus.Create(ctx, r.who, menus.NewMenu{Name: wanted.Name, Label: wanted.Label, Locale: cmp.Or(wanted.Locale, r.seed.DefaultLocale)})
	if isNew, err := count(&r.report.Menus, err); !isNew {
		return err
	}
	return r.importMenuItems(ctx, menus.Ref{Name: m.Name, Locale: m.Locale}, "", wanted.Items)
}

func (r run) importMenuItems(ctx context.Context, menu menus.Ref, parentID string, items []seedMenuItem) error {
	return each("items", items, func(item seedMenuItem) error {
		item.ParentID, item.CustomURL, item.ReferenceCollection = contracts.Some(parentID), contracts.Some(item.URL), contracts.Some(item.Collection)
		if target, known := r.entries[item.Ref]; item.Ref != "" && known {
			item.ReferenceID, item.ReferenceCollection = contracts.Some(target.id), contracts.Some(target.collection)
			item.Label = cmp.Or(item.Label, &target.title)
		} else if termID := cmp.Or(r.termIDs[item.Ref], r.termIDs[item.Collection+"/"+item.Ref]); item.Ref != "" && termID != "" {
			item.ReferenceID = contracts.Some(termID)
		} else if item.Ref != "" {
			r.report.Omit("the link of a menu item to "+contracts.Excerpt(item.Ref), 1, "nothing that was imported has that id; the item is kept as a heading")
			item.Type, item.Label = new("custom"), cmp.Or(item.Label, &item.Ref)
		}
		added, err := r.Menus.AddItem(ctx, r.who, menu, item.MenuItemPatch)
		if err != nil {
			return err
		}
		return r.importMenuItems(ctx, menu, added.ID, item.Children)
	})
}

func (r run) importRedirect(ctx context.Context, wanted redirects.RedirectPatch) error {
	_, err := r.Redirects.Create(ctx, r.who, wanted)
	_, err = count(&r.report.Redirects, err)
	return err
}

func (r run) importSection(ctx context.Context, wanted layout.SectionPatch) error {
	if wanted.Slug != nil {
		// Looked for first, so that no file is fetched for a section that is there.
		if _, err := r.Layout.Section(ctx, r.who, *wanted.Slug); err == nil {
			r.report.Sections.Existing++
			return nil
		}
	}
	wanted.Source, wanted.Content = cmp.Or(wanted.Source, new("theme")), r.placeMedia(wanted.Content)
	_, err := r.Layout.CreateSection(ctx, r.who, wanted)
	r.report.Sections.Created++
	return err
}

func (r run) importArea(ctx context.Context, wanted seedArea) error {
	area, err := r.Layout.CreateArea(ctx, r.who, wanted.NewWidgetArea)
	if isNew, err := count(&r.report.WidgetAreas, err); !isNew {
		return err
	}
	return each("widgets", wanted.Widgets, func(w seedWidget) error {
		for _, props := range []json.RawMessage{w.Settings, w.Props} {
			if props != nil {
				w.ComponentProps = props
			}
		}
		w.Content = r.placeMedia(w.Content)
		_, err := r.Layout.AddWidget(ctx, r.who, area.Name, w.WidgetPatch)
		return err
	})
}
