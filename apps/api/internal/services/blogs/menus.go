package blogs

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/menus"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type menu struct {
	name, label string
	items       []menuItem
}

// menuItem leads to an address, to a post by its origin, to a term, or to a whole collection. Its ids are the old system's.
type menuItem struct {
	id, parent, label, address  string
	collection, origin          string
	taxonomy, term              string
	target, tooltip, cssClasses string
	order                       int
}

func (b *blog) doMenu(ctx context.Context, m menu) error {
	return b.Do(ctx, intake.Task{What: "menus", Name: m.name, Write: func(ctx context.Context, notes *contracts.Report) error {
		_, missing := b.Menus.Get(ctx, b.Who, menus.Ref{Name: m.name})
		return b.Add(&notes.Menus, missing == nil, func() error {
			_, err := b.Menus.Create(ctx, b.Who, menus.NewMenu{Name: m.name, Label: intake.Clip(notes, "menus' names", cmp.Or(m.label, m.name), maxLabel)})
			if err != nil {
				return err
			}
			return b.fillMenu(ctx, notes, m)
		})
	}})
}

// fillMenu adds each item after its parent. One whose parent is missing, or is under it, goes at the top.
func (b *blog) fillMenu(ctx context.Context, notes *contracts.Report, m menu) (err error) {
	added, under, known := make([]bool, len(m.items)), map[string][]int{}, map[string]bool{}
	for i, item := range m.items {
		under[item.parent], known[item.id] = append(under[item.parent], i), item.id != ""
	}
	var add func(at int, above []string)
	add = func(at int, above []string) {
		if added[at] || err != nil {
			return
		}
		if added[at] = true; len(above) > menus.MaxDepth {
			notes.Omit("menu items' places", 1, fmt.Sprintf("a menu has %d levels, so deeper ones are at the last", menus.MaxDepth), m.name+": "+contracts.Excerpt(m.items[at].label))
			above = above[:menus.MaxDepth]
		}
		var id string
		if id, err = b.addMenuItem(ctx, notes, m, m.items[at], above[len(above)-1]); id != "" {
			above = append(slices.Clip(above), id)
		}
		for _, child := range under[m.items[at].id] {
			if known[m.items[at].id] {
				add(child, above)
			}
		}
	}
	for _, strays := range []bool{false, true} {
		for i, item := range m.items {
			if strays || !known[item.parent] {
				add(i, []string{""})
			}
		}
	}
	return err
}

func (b *blog) addMenuItem(ctx context.Context, notes *contracts.Report, m menu, item menuItem, parentID string) (id string, err error) {
	patch := menus.MenuItemPatch{
		Type: new("custom"), ParentID: contracts.Some(parentID), Target: contracts.Some(item.target), TitleAttr: contracts.Some(item.tooltip), CSSClasses: contracts.Some(item.cssClasses),
	}
	label, leads, err := b.aim(ctx, item, &patch)
	if err != nil {
		return "", err
	}
	patch.Label = new(intake.Clip(notes, "menu items' labels", cmp.Or(item.label, label, item.address, "Untitled"), maxLabel))
	name := m.name + ": " + contracts.Excerpt(*patch.Label)
	if !leads {
		notes.Omit("menu items' links", 1, "what they led to is not in the file, or is no address; the items are kept as headings", name)
	}
	_, err = b.Part(ctx, notes, "menu items", name, func(ctx context.Context) error {
		added, err := b.Menus.AddItem(ctx, b.Who, menus.Ref{Name: m.name}, patch)
		if err == nil {
			id = added.ID
		}
		return err
	})
	return id, err
}

// aim makes patch lead where an item did, and returns the name of what is there.
func (b *blog) aim(ctx context.Context, item menuItem, patch *menus.MenuItemPatch) (label string, leads bool, err error) {
	switch {
	case item.origin != "":
		entry, found, err := b.EntryFrom(ctx, item.collection, item.origin)
		if leads = found && !entry.InTrash(); leads {
			patch.Type = new(cmp.Or(map[string]string{"posts": "post", "pages": "page"}[item.collection], "collection"))
			patch.ReferenceCollection, patch.ReferenceID, label = contracts.Some(item.collection), contracts.Some(entry.ID), entry.Data.Text(titleField)
		}
		return label, leads, err
	case item.collection != "":
		patch.Type, patch.ReferenceCollection = new("collection"), contracts.Some(item.collection)
		return labelOf(item.collection), true, nil
	case item.term != "":
		term, found, err := b.Term(ctx, item.taxonomy, item.term)
		if found {
			patch.Type, patch.ReferenceID = new("taxonomy"), contracts.Some(term.ID)
		}
		return term.Label, found, err
	case item.address != "" && (item.address[0] == '#' || fieldtypes.IsLink(item.address)):
		patch.CustomURL, leads = contracts.Some(item.address), true
	}
	return "", leads, nil
}
