package reading

import (
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Source is small things that many replies show, such as terms, which delivery keeps in memory.
type Source[T any] struct {
	// Kind makes the tag of a key, unless Tags is set.
	Kind contracts.TagKind
	Tags func(found []T) []string
	Load func(keys []string) ([]T, error)
	// KeyOf says which key a thing was found for.
	KeyOf func(T) string
}

// thingBytes is a guess, for the memory's bound.
const thingBytes = 1024

// Recall returns the things that have some keys, by key, and reports that the reply shows them.
// It loads those that are not in memory, and outside delivery all, with one call. What it returns is shared.
func Recall[T any](ctx context.Context, source Source[T], keys []string) (map[string][]T, error) {
	if len(keys) == 0 {
		return nil, nil
	}
	r, byKey := of(ctx), make(map[string][]T, len(keys))
	missing := slices.DeleteFunc(contracts.Distinct(slices.Clone(keys)), func(key string) bool {
		if r == nil {
			return false
		}
		known, found := r.memory.Get(r.place(source.Kind, key))
		if found {
			byKey[key], r.tags = known.Value.([]T), append(r.tags, known.Tags...)
		}
		return found
	})
	if len(missing) == 0 {
		return byKey, nil
	}
	things, err := source.Load(missing)
	for _, thing := range things {
		if key := source.KeyOf(thing); slices.Contains(missing, key) {
			byKey[key] = append(byKey[key], thing)
		}
	}
	for i := 0; r != nil && err == nil && i < len(missing); i++ {
		found, tags := byKey[missing[i]], []string{source.Kind.Of(missing[i])}
		if source.Tags != nil {
			tags = source.Tags(found)
		}
		tags = append(tags, contracts.SiteTag.Of(r.Site.ID))
		r.tags = append(r.tags, tags...)
		r.memory.Put(r.place(source.Kind, missing[i]), r.Since, tagcache.Tagged[any]{Value: found, Tags: tags, Bytes: len(found) * thingBytes})
	}
	return byKey, err
}

func (r *Reading) place(kind contracts.TagKind, key string) string {
	return r.Site.ID + string(kind) + key
}
