package seeds

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const refPrefix = "$ref:"

// placed is an entry of the file that is in the site.
type placed struct {
	id, collection, title string
}

// unfinished is a new entry. It is linked and published once all exist, since entries may name each other.
type unfinished struct {
	seedEntry
	ref contracts.EntryRef
	// links is the values of its reference fields, and mentions its other values that name an entry.
	links, mentions contracts.Data
	publish         bool
}

// setAside takes out of an entry what must wait for the other entries.
func (b batch) setAside(entry *seedEntry) (links, mentions contracts.Data) {
	links, mentions = contracts.Data{}, contracts.Data{}
	for slug, ids := range entry.References {
		links[slug], _ = json.Marshal(ids) // strings always encode
	}
	entry.References = nil
	for _, slug := range slices.Sorted(maps.Keys(entry.Data)) {
		value := b.placeMedia(entry.Data[slug])
		switch f, _ := b.collection.Field(slug); {
		case f.Storage == contracts.StoreLinks:
			links[slug] = value
			fallthrough
		case b.leftOut[b.collection.Slug+"."+slug]:
			delete(entry.Data, slug)
		default:
			if entry.Data[slug] = value; bytes.Contains(value, []byte(`"`+refPrefix)) {
				mentions[slug] = value
			}
		}
	}
	return links, mentions
}

func (r run) link(ctx context.Context, entry unfinished) error {
	patch := content.EntryPatch{Attachments: content.Attachments{References: map[string][]string{}}}
	for slug, value := range entry.links {
		for _, named := range gjson.ParseBytes(value).Array() {
			if target, known := r.entries[strings.TrimPrefix(named.String(), refPrefix)]; known {
				patch.References[slug] = append(patch.References[slug], target.id)
			} else if named.String() != "" {
				r.omitLink(entry, named.String())
			}
		}
	}
	for slug, value := range entry.mentions {
		if patch.Data == nil {
			patch.Data = contracts.Data{}
		}
		patch.Data[slug] = r.resolve(entry, value)
	}
	if len(patch.References)+len(patch.Data) == 0 {
		return nil
	}
	_, err := r.Content.Update(ctx, r.who, entry.ref, patch)
	return err
}

// resolve replaces each "$ref:id" in a value, at any depth, with that entry's id in the site.
func (r run) resolve(entry unfinished, value json.RawMessage) json.RawMessage {
	name, isRef := strings.CutPrefix(gjson.ParseBytes(value).Str, refPrefix)
	if !isRef {
		return jsonedit.Each(value, func(_ string, part json.RawMessage) json.RawMessage { return r.resolve(entry, part) })
	}
	if target, known := r.entries[name]; known {
		return contracts.JSONString(target.id)
	}
	r.omitLink(entry, refPrefix+name)
	return value
}

func (r run) omitLink(entry unfinished, named string) {
	r.report.Omit("the link of "+entry.name()+" to "+contracts.Excerpt(named), 1, "no entry that was imported has that id")
}

func (r run) finish(ctx context.Context) error {
	publish := func(ctx context.Context, entry unfinished) (err error) {
		if entry.publish {
			_, err = r.Content.Publish(ctx, r.who, entry.ref, content.Publication{})
		}
		if contracts.ReviewRequired.Matches(err) {
			r.report.Omit("publications", 1, "their collection requires a review, so they are drafts", entry.ref.Collection+": "+entry.name())
			return nil
		}
		return err
	}
	for _, step := range []func(context.Context, unfinished) error{r.link, publish} {
		for _, entry := range *r.unfinished {
			if err := step(ctx, entry); err != nil {
				return within("content."+entry.ref.Collection+": "+entry.name(), err)
			}
		}
	}
	return nil
}
