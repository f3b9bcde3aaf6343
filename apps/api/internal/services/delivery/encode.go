package delivery

import (
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// AppendJSON writes what encoding/json would, but copies stored values without reading them, which is most of a reply.
func (e *PublicEntry) AppendJSON(out []byte) []byte {
	out = contracts.AppendJSONString(append(out, `{"id":`...), e.ID)
	out = contracts.AppendJSONString(append(out, `,"type":`...), e.Type)
	if out = append(out, `,"slug":`...); e.Slug == "" {
		out = append(out, "null"...)
	} else {
		out = contracts.AppendJSONString(out, string(e.Slug))
	}
	out = contracts.AppendJSONString(append(out, `,"locale":`...), e.Locale)
	out = contracts.AppendJSONString(append(out, `,"translationGroup":`...), e.TranslationGroup)
	out = e.PublishedAt.AppendJSON(append(out, `,"publishedAt":`...))
	out = e.UpdatedAt.AppendJSON(append(out, `,"updatedAt":`...))
	out = append(out, `,"data":{`...)
	slugs := slices.AppendSeq(make([]string, 0, 16), maps.Keys(e.Data))
	slices.Sort(slugs)
	for i, slug := range slugs {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(contracts.AppendJSONString(out, slug), ':'), e.Data[slug]...)
	}
	out = append(out, '}')
	if len(e.Terms) > 0 {
		out = appendMember(out, `,"terms":`, e.Terms)
	}
	if len(e.Bylines) > 0 {
		out = appendMember(out, `,"bylines":`, e.Bylines)
	}
	if e.SEO != nil {
		out = appendMember(out, `,"seo":`, e.SEO)
	}
	if len(e.Plugins) > 0 {
		out = appendMember(out, `,"plugins":`, e.Plugins)
	}
	return append(out, '}')
}

func appendMember(out []byte, start string, value any) []byte {
	encoded, _ := contracts.EncodeJSON(value) // they hold only strings, booleans and valid JSON
	return append(append(out, start...), encoded...)
}

// AppendList writes entries as a JSON array.
func AppendList(out []byte, all []PublicEntry) []byte {
	out = append(out, '[')
	for i := range all {
		if i > 0 {
			out = append(out, ',')
		}
		out = all[i].AppendJSON(out)
	}
	return append(out, ']')
}
