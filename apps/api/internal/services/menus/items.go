package menus

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxItems = 1000
	// MaxDepth is how many levels a menu may have.
	MaxDepth     = 10
	maxSortOrder = 1_000_000_000
)

// MenuItemPatch changes the keys it has.
type MenuItemPatch struct {
	_                   struct{}              `additionalProperties:"false"`
	Type                *string               `json:"type,omitempty" doc:"Required on creation: custom, page, post, taxonomy or collection."`
	Label               *string               `json:"label,omitempty" doc:"Required on creation."`
	CustomURL           contracts.Opt[string] `json:"customUrl,omitzero"`
	ReferenceCollection contracts.Opt[string] `json:"referenceCollection,omitzero" doc:"pages for a page and posts for a post, unless given."`
	ReferenceID         contracts.Opt[string] `json:"referenceId,omitzero" doc:"An entry or a term. It is kept as its translation group."`
	ParentID            contracts.Opt[string] `json:"parentId,omitzero"`
	SortOrder           *int                  `json:"sortOrder,omitempty"`
	Target              contracts.Opt[string] `json:"target,omitzero"`
	TitleAttr           contracts.Opt[string] `json:"titleAttr,omitzero"`
	CSSClasses          contracts.Opt[string] `json:"cssClasses,omitzero"`
}

// MenuPlace is where an item goes.
type MenuPlace struct {
	ID        string               `json:"id"`
	ParentID  contracts.NullString `json:"parentId,omitempty"`
	SortOrder int                  `json:"sortOrder" minimum:"0" maximum:"1000000000"`
}

func linksToEntries(item contracts.MenuItem) bool {
	return item.Type != "custom" && item.Type != "taxonomy"
}

// AddItem adds an item, after its siblings unless it has a sortOrder.
func (s *Service) AddItem(ctx context.Context, who contracts.Actor, ref Ref, input MenuItemPatch) (item contracts.MenuItem, err error) {
	_, err = s.change(ctx, who, ref, func(ctx context.Context, m *contracts.Menu) error {
		item = contracts.MenuItem{ID: contracts.NewID(), MenuID: m.ID, CreatedAt: s.Now()}
		for _, sibling := range m.Items {
			if string(sibling.ParentID) == input.ParentID.Value {
				item.SortOrder = min(sibling.SortOrder+1, maxSortOrder)
			}
		}
		err := s.apply(ctx, who, &item, input)
		m.Items = append(m.Items, item)
		return err
	})
	return item, err
}

// UpdateItem changes an item.
func (s *Service) UpdateItem(ctx context.Context, who contracts.Actor, ref Ref, id string, patch MenuItemPatch) (changed contracts.MenuItem, err error) {
	_, err = s.change(ctx, who, ref, func(ctx context.Context, m *contracts.Menu) error {
		item, err := itemOf(m, id)
		if err == nil {
			err = s.apply(ctx, who, item, patch)
			changed = *item
		}
		return err
	})
	return changed, err
}

// DeleteItem removes an item, and all under it.
func (s *Service) DeleteItem(ctx context.Context, who contracts.Actor, ref Ref, id string) error {
	_, err := s.change(ctx, who, ref, func(_ context.Context, m *contracts.Menu) error {
		_, err := itemOf(m, id)
		doomed := map[string]bool{id: true}
		for range MaxDepth {
			for _, item := range m.Items {
				doomed[item.ID] = doomed[item.ID] || doomed[string(item.ParentID)]
			}
		}
		m.Items = slices.DeleteFunc(m.Items, func(item contracts.MenuItem) bool { return doomed[item.ID] })
		return err
	})
	return err
}

// ListedItem is an item among all of a menu's.
type ListedItem struct {
	MenuItemPatch
	ParentIndex *int `json:"parentIndex,omitempty" doc:"The place in the list of the item that it is under, which must come before it."`
}

// SetItems replaces all of a menu's items, or none.
func (s *Service) SetItems(ctx context.Context, who contracts.Actor, ref Ref, listed []ListedItem) (contracts.Menu, error) {
	return s.change(ctx, who, ref, func(ctx context.Context, m *contracts.Menu) error {
		if len(listed) > maxItems {
			return contracts.ValidationError.At("items", contracts.IssueTooBig, "must be at most %d", maxItems)
		}
		before := m.Items
		m.Items = make([]contracts.MenuItem, len(listed))
		for i, given := range listed {
			item := contracts.MenuItem{ID: contracts.NewID(), MenuID: m.ID, SortOrder: i, CreatedAt: s.Now()}
			// A link that the menu has already is good, though it is a translation group or has gone dead.
			if known, found := contracts.Find(before, given.linksAs); found {
				item.Type, item.ReferenceID, item.ReferenceCollection = known.Type, known.ReferenceID, known.ReferenceCollection
			}
			if parent := given.ParentIndex; parent != nil && (*parent < 0 || *parent >= i) {
				return contracts.Invalid(contracts.Path("items", i, "parentIndex"), "must be the place of an earlier item")
			} else if parent != nil {
				given.ParentID = contracts.Some(m.Items[*parent].ID)
			}
			if err := s.apply(ctx, who, &item, given.MenuItemPatch); err != nil {
				return inItem(i, err)
			}
			m.Items[i] = item
		}
		return nil
	})
}

func (l ListedItem) linksAs(item contracts.MenuItem) bool {
	return l.Type != nil && *l.Type == item.Type && item.ReferenceID != "" && l.ReferenceID.Value == string(item.ReferenceID)
}

func inItem(index int, err error) error {
	if refusal, refused := contracts.AsRefusal(err); refused {
		return refusal.Code.Errorf("In items.%d: %s", index, refusal.Message).With(refusal.Details)
	}
	return err
}

// Reorder moves items, all at once.
func (s *Service) Reorder(ctx context.Context, who contracts.Actor, ref Ref, places []MenuPlace) ([]contracts.MenuItem, error) {
	m, err := s.change(ctx, who, ref, func(_ context.Context, m *contracts.Menu) error {
		for i, place := range places {
			item, err := itemOf(m, place.ID)
			if err != nil || i >= maxItems {
				return contracts.Invalid(contracts.Path("items", i, "id"), "names no item of this menu")
			}
			item.ParentID, item.SortOrder = place.ParentID, place.SortOrder
		}
		return nil
	})
	return append([]contracts.MenuItem{}, m.Items...), err
}

func itemOf(m *contracts.Menu, id string) (*contracts.MenuItem, error) {
	if at := slices.IndexFunc(m.Items, func(item contracts.MenuItem) bool { return item.ID == id }); at >= 0 {
		return &m.Items[at], nil
	}
	return nil, contracts.ErrNoSuch("menu item")
}

func checkTree(items []contracts.MenuItem) error {
	if len(items) > maxItems {
		return contracts.ValidationError.Errorf("A menu can have at most %d items.", maxItems)
	}
	parents := map[string]string{}
	for _, item := range items {
		parents[item.ID] = string(item.ParentID)
	}
	for _, above := range parents {
		for depth := 1; above != ""; depth++ {
			var known bool
			if above, known = parents[above]; !known {
				return contracts.Invalid("parentId", "names no item of this menu")
			}
			if depth >= MaxDepth {
				return contracts.Invalid("parentId", "would put an item under itself, or more than %d deep", MaxDepth)
			}
		}
	}
	return nil
}

func (s *Service) apply(ctx context.Context, who contracts.Actor, item *contracts.MenuItem, patch MenuItemPatch) error {
	before := *item
	contracts.Assign(&item.Type, patch.Type)
	contracts.Assign(&item.Label, patch.Label)
	contracts.Assign(&item.SortOrder, patch.SortOrder)
	patch.CustomURL.Value = strings.TrimSpace(patch.CustomURL.Value)
	var issues contracts.Issues
	for _, part := range []struct {
		name   string
		given  contracts.Opt[string]
		target *contracts.NullString
	}{
		{"customUrl", patch.CustomURL, &item.CustomURL}, {"referenceCollection", patch.ReferenceCollection, &item.ReferenceCollection},
		{"referenceId", patch.ReferenceID, &item.ReferenceID}, {"parentId", patch.ParentID, &item.ParentID},
		{"target", patch.Target, &item.Target}, {"titleAttr", patch.TitleAttr, &item.TitleAttr}, {"cssClasses", patch.CSSClasses, &item.CSSClasses},
	} {
		part.given.ApplyTo((*string)(part.target))
		issues.CheckText(part.name, part.given.Value, 2000)
	}
	issues.OneOf("type", item.Type, "custom", "page", "post", "taxonomy", "collection")
	issues.RequireText("label", item.Label, maxLabelLength)
	if address := string(item.CustomURL); address != "" && address[0] != '#' && !fieldtypes.IsLink(address) {
		issues.Add("customUrl", contracts.IssueInvalidFormat, "must be an http, https, mailto or tel address, a path that begins with /, or a #fragment")
	}
	if item.SortOrder < 0 || item.SortOrder > maxSortOrder {
		issues.Add("sortOrder", contracts.IssueInvalidValue, "must be from 0 to %d", maxSortOrder)
	}
	// A link that has gone dead does not keep the item from being edited.
	if len(issues) > 0 || item.Type == "custom" || item.Type == before.Type && item.ReferenceID == before.ReferenceID && item.ReferenceCollection == before.ReferenceCollection {
		return issues.Err()
	}
	return s.bind(ctx, who, item)
}

// bind checks what an item links to, and names it by its translation group.
func (s *Service) bind(ctx context.Context, who contracts.Actor, item *contracts.MenuItem) error {
	if item.Type == "taxonomy" {
		term, found, err := s.Terms.Get(ctx, who.SiteID, string(item.ReferenceID))
		if item.ReferenceID, item.ReferenceCollection = contracts.NullString(term.TranslationGroup), contracts.NullString(term.Taxonomy); !found {
			return cmp.Or(err, contracts.Invalid("referenceId", "names no term of this site"))
		}
		return nil
	}
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	item.ReferenceCollection = cmp.Or(item.ReferenceCollection, contracts.NullString(item.Type+"s"))
	sight, closed := entries.View{Schema: schema, Policy: s.Policy, Who: who}.Collection(string(item.ReferenceCollection))
	if err != nil || closed != nil {
		return cmp.Or(err, contracts.Invalid("referenceCollection", "names no collection of this site"))
	}
	if item.Type == "collection" && item.ReferenceID == "" {
		return nil
	}
	entry, err := entries.Find(ctx, s.Entries, sight.Brief().Collection, contracts.EntryRef{Key: string(item.ReferenceID)}, sight.Shows)
	if item.ReferenceID = contracts.NullString(entry.TranslationGroup); contracts.NotFound.Matches(err) {
		return contracts.Invalid("referenceId", "names no entry of %s", sight.Slug)
	}
	return err
}
