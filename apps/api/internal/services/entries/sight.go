package entries

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Sight is as much of a collection as somebody may read. It lacks the fields that they
// may not, so no query made from it can show, filter or sort by those.
type Sight struct {
	contracts.Collection
	Drafts bool
}

// SightOf is the one place that decides who reads what. It reports false for a collection that is closed to them.
func SightOf(policy contracts.Policy, who contracts.Actor, c contracts.Collection) (Sight, bool) {
	open, drafts := c.Delivery == contracts.DeliverPublicly || c.Delivery == contracts.DeliverByToken && slices.Contains(who.Unlocked, c.ID), false
	if !who.IsStranger() {
		drafts = policy.Grants(who.For(c), contracts.ContentReadDrafts)
		open = drafts || c.Delivery != contracts.DeliverNever && policy.Grants(who.For(c), contracts.ContentRead)
	}
	if !drafts && c.Plugins != nil {
		c.Whole = new(c)
	}
	return Sight{c.Only(func(f contracts.Field) bool { return (drafts || !f.Private) && who.Sees(c, f) }), drafts}, open
}

// Shows reports whether an entry is in sight.
func (s Sight) Shows(e contracts.Entry) bool { return e.IsLive() || s.Drafts && !e.InTrash() }

// View is a site's schema as somebody may read it.
type View struct {
	Schema contracts.Schema
	Policy contracts.Policy
	Who    contracts.Actor
}

// Publicly is the view of a reader in delivery, which needs no policy.
func Publicly(schema contracts.Schema, site contracts.SiteRef) View {
	return View{Schema: schema, Who: site.Reader()}
}

// Collection finds an open collection. A closed one is COLLECTION_NOT_FOUND, like one that does not exist.
func (v View) Collection(slug string) (Sight, error) {
	c, err := v.Schema.Collection(slug)
	sight, open := SightOf(v.Policy, v.Who, c)
	if err != nil || !open {
		return Sight{}, contracts.ErrNoCollection(slug)
	}
	return sight, nil
}

// FarEnd finds the collection at the other end of a relation, if it is open.
func (v View) FarEnd(end contracts.End) (Sight, bool) {
	c, found := v.Schema.CollectionByID(end.CollectionAt(end.Side.Other()))
	sight, open := SightOf(v.Policy, v.Who, c)
	return sight, found && open
}

// All returns the open collections.
func (v View) All() (all []Sight) {
	for _, c := range v.Schema.Collections {
		if sight, open := SightOf(v.Policy, v.Who, c); open {
			all = append(all, sight)
		}
	}
	return all
}

// IDs returns the ids of collections.
func IDs(sights []Sight) []string { return contracts.Map(sights, func(s Sight) string { return s.ID }) }

// AsReader is for routes that anybody may call: a token that may not read content gets what a stranger does.
func AsReader(policy contracts.Policy, who contracts.Actor) contracts.Actor {
	if !who.IsStranger() && policy.Require(who.AtBest(), contracts.ContentRead) != nil {
		return contracts.Stranger(who.SiteID)
	}
	return who
}

// ByGroup returns, for each of some translation groups, those of its entries that are in sight.
func ByGroup(ctx context.Context, store Reader, sight Sight, groups []string) (map[string][]contracts.Entry, error) {
	byGroup := map[string][]contracts.Entry{}
	if len(groups) == 0 {
		return byGroup, nil
	}
	found, err := store.InGroups(ctx, sight.Collection, slices.Compact(slices.Sorted(slices.Values(groups))))
	for _, e := range contracts.Where(found, sight.Shows) {
		byGroup[e.TranslationGroup] = append(byGroup[e.TranslationGroup], e)
	}
	return byGroup, err
}

// Brief is the sight with no field but the title, for reading many entries that are only named.
func (s Sight) Brief() Sight {
	title, _ := s.Title()
	return Sight{s.Only(func(f contracts.Field) bool { return f.ID == title.ID }), s.Drafts}
}
