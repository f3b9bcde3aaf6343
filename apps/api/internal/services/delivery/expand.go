package delivery

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Entries that link to each other can multiply without end, so an expansion is bounded every way.
const (
	maxExpandDepth   = 3
	maxExpandPaths   = 20
	maxLinksPerField = 100
	maxExpanded      = 5000
	maxExpandedBytes = 32 << 20
)

// branches is the reference fields to expand, each with those to expand beyond it.
type branches map[string]branches

func parseExpand(view entries.View, sight entries.Sight, expand string) (branches, error) {
	root, paths := branches{}, strings.FieldsFunc(expand, func(r rune) bool { return r == ',' || r == ' ' })
	for _, path := range paths {
		at, from, steps := root, sight, strings.Split(path, ".")
		if len(steps) > maxExpandDepth || len(paths) > maxExpandPaths {
			return nil, contracts.Invalid("expand", "must be at most %d paths of at most %d steps", maxExpandPaths, maxExpandDepth)
		}
		for _, slug := range steps {
			f, _ := from.Field(slug)
			if f.Storage != contracts.StoreLinks {
				return nil, contracts.Invalid("expand", "names %q, which is no reference field of %s", contracts.Excerpt(slug), from.Slug)
			}
			if at[slug] == nil {
				at[slug] = branches{}
			}
			far, open := view.FarEnd(f.End)
			if at, from = at[slug], far; !open {
				break
			}
		}
	}
	return root, nil
}

// expansion is one reply's, with what it has used of its bounds.
type expansion struct {
	*Service
	view           entries.View
	locale         string
	format         fieldtypes.Format
	entries, bytes int
}

func (x *expansion) one(ctx context.Context, sight entries.Sight, e contracts.Entry, shape Shape) (PublicEntry, error) {
	items, err := x.all(ctx, sight, []contracts.Entry{e}, shape)
	if err != nil {
		return PublicEntry{}, err
	}
	return items[0], nil
}

func (x *expansion) all(ctx context.Context, sight entries.Sight, all []contracts.Entry, shape Shape) (_ []PublicEntry, err error) {
	wanted, invalid := parseExpand(x.view, sight, shape.Expand)
	if sight.Collection, err = chosen(sight.Collection, shape.Fields); invalid != nil || err != nil {
		return nil, cmp.Or(invalid, err)
	}
	x.format = shape.Format
	return x.show(ctx, sight, all, wanted)
}

func (x *expansion) show(ctx context.Context, sight entries.Sight, all []contracts.Entry, wanted branches) ([]PublicEntry, error) {
	items, err := x.items(ctx, sight.Collection, all...)
	for _, item := range items {
		x.format.Apply(sight.Collection, item.Data)
	}
	for _, slug := range slices.Sorted(maps.Keys(wanted)) {
		if f, _ := sight.Field(slug); err == nil && len(items) > 0 {
			err = x.embed(ctx, sight.Collection, items, f, wanted[slug])
		}
	}
	return items, err
}

// embed fills one field of every item, with the same few queries however many they are.
func (x *expansion) embed(ctx context.Context, c contracts.Collection, items []PublicEntry, f contracts.Field, beyond branches) error {
	far, open := x.view.FarEnd(f.End)
	reading.Shows(ctx, contracts.SchemaTag.Of(f.End.CollectionAt(f.End.Side.Other())))
	var targets map[string][]contracts.Entry
	var err error
	if open {
		targets, err = x.targets(ctx, c, items, f, far)
	}
	distinct := map[string]contracts.Entry{}
	for _, list := range targets {
		for _, e := range list {
			distinct[e.ID] = e
		}
	}
	if err != nil {
		return err
	}
	shown, err := x.show(ctx, far, slices.Collect(maps.Values(distinct)), beyond)
	encoded := make(map[string][]byte, len(shown))
	for i := range shown {
		encoded[shown[i].ID] = shown[i].AppendJSON(nil)
	}
	for _, item := range items {
		parts := contracts.Map(targets[item.ID], func(e contracts.Entry) []byte {
			x.bytes += len(encoded[e.ID])
			return encoded[e.ID]
		})
		switch {
		case err != nil || x.bytes > maxExpandedBytes:
			return cmp.Or(err, errTooMuch())
		case *f.Rules().Multiple:
			item.Data[f.Slug] = json.RawMessage("[" + string(bytes.Join(parts, []byte(","))) + "]")
		case len(parts) > 0:
			item.Data[f.Slug] = parts[0]
		}
	}
	return err
}

// targets returns, by item id, the published entries that a field links to, each in the nearest locale.
func (x *expansion) targets(ctx context.Context, c contracts.Collection, items []PublicEntry, f contracts.Field, far entries.Sight) (map[string][]contracts.Entry, error) {
	groups := contracts.Map(items, func(item PublicEntry) string { return item.TranslationGroup })
	links, err := x.Links.From(ctx, f.End, groups, maxLinksPerField)
	if x.future != nil && err == nil {
		links, err = x.linksAhead(ctx, c, f, groups, links)
	}
	if x.entries += len(links); err != nil || x.entries > maxExpanded {
		return nil, cmp.Or(err, errTooMuch())
	}
	byGroup, err := entries.ByGroup(ctx, x.Entries, far, contracts.Map(links, func(link contracts.Link) string { return link.Other }))
	byOwner, targets := map[string][]string{}, map[string][]contracts.Entry{}
	for _, link := range links {
		byOwner[link.Own] = append(byOwner[link.Own], link.Other)
	}
	for _, item := range items {
		reading.Shows(ctx, contracts.LinksTag.Veiled(item.TranslationGroup))
		for _, group := range byOwner[item.TranslationGroup] {
			if e, found := contracts.Nearest(byGroup[group], far.Locales, cmp.Or(x.locale, item.Locale)); found {
				targets[item.ID] = append(targets[item.ID], e)
				reading.Shows(ctx, contracts.EntryTag.Of(group))
			} else {
				reading.Shows(ctx, contracts.LinksTag.Veiled(group))
			}
		}
	}
	return targets, err
}

func errTooMuch() error {
	return contracts.Invalid("expand", "would embed more than %d entries or %d MB; ask for fewer", maxExpanded, maxExpandedBytes>>20)
}
