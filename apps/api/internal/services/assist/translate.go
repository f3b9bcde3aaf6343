package assist

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/packages/passages"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// AITranslate says into what.
type AITranslate struct {
	Locale string `json:"locale" minLength:"1"`
}

// AITranslation is an entry in another language, which is not stored.
type AITranslation struct {
	Entry AIDraft `json:"entry" doc:"To accept it, POST this to the collection."`
	Text  string  `json:"text" doc:"Its words, to read over."`
}

// AIDraft is the body of a request that creates an entry.
type AIDraft struct {
	Locale        string         `json:"locale"`
	TranslationOf string         `json:"translationOf"`
	Data          contracts.Data `json:"data"`
	SEO           *contracts.SEO `json:"seo,omitempty"`
}

// entry returns what the actor sees of one, if they may use AI in its collection.
func (s *Service) entry(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (content.Working, error) {
	if err := s.Require(who.AtBest(), contracts.AIUse); err != nil {
		return content.Working{}, err
	}
	entry, err := s.Entries.Working(ctx, who, ref)
	return entry, cmp.Or(err, s.Require(who.For(entry.Collection), contracts.AIUse))
}

func errNoText() error { return contracts.ValidationError.Errorf("This entry has no text to work on.") }

// Translate suggests a translation of an entry's latest values. The model is sent only their words, which are put back in place.
func (s *Service) Translate(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, input AITranslate, listen Listener) (AITranslation, error) {
	source, err := s.entry(ctx, who, ref)
	if err != nil {
		return AITranslation{}, err
	}
	locale, err := s.vacantLocale(ctx, who, source, input.Locale)
	if err != nil {
		return AITranslation{}, err
	}
	all := s.collect(func(p prose) { translationOf(source, who, locale, p) })
	if len(all) == 0 {
		return AITranslation{}, errNoText()
	}
	instruction := fmt.Sprintf("You translate an entry of a website from the language with the BCP 47 tag %s into the one with the tag %s. "+
		"Be faithful and idiomatic, and keep the tone. Leave names, addresses and identifiers as they are.", source.Locale, locale)
	reworded, err := s.reword(ctx, use{who: who, task: "translation", collection: source.Collection.Slug, targetID: source.ID}, instruction, all, listen)
	if err != nil {
		return AITranslation{}, err
	}
	next := 0
	entry := translationOf(source, who, locale, prose{longest: s.batchBytes(), edit: func(passages.Passage) []passages.Piece {
		next++
		return reworded[next-1]
	}})
	return AITranslation{entry, strings.Join(contracts.Map(reworded, passages.Join), "\n\n")}, nil
}

// vacantLocale refuses now what the content service would refuse once the translation has been paid for.
func (s *Service) vacantLocale(ctx context.Context, who contracts.Actor, source content.Working, wanted string) (string, error) {
	var issues contracts.Issues
	locale := source.Collection.Locales.Admit(wanted, &issues)
	group, err := s.Entries.Translations(ctx, who, contracts.EntryRef{Collection: source.Collection.Slug, Key: source.ID})
	if slices.ContainsFunc(group.Translations, func(t content.Translation) bool { return strings.EqualFold(t.Locale, locale) }) {
		err = contracts.Conflict.At("locale", contracts.IssueNotUnique, "%s already has a translation", locale)
	}
	return locale, cmp.Or(s.Require(who.For(source.Collection), contracts.ContentCreate), issues.Err(), err)
}

// translationOf leaves out what is the same in every locale, which the content service copies.
func translationOf(source content.Working, who contracts.Actor, locale string, p prose) AIDraft {
	entry := AIDraft{Locale: locale, TranslationOf: source.ID, Data: contracts.Data{}}
	for _, f := range source.Collection.Stored {
		if value, has := source.Data[f.Slug]; has && f.Translatable && who.MayChange(source.Collection, f) {
			entry.Data[f.Slug] = p.field(f.FieldOptions, value)
		}
	}
	if seo := source.SEO; source.Collection.HasSEO && seo != (contracts.SEO{}) {
		for _, text := range []*contracts.NullString{&seo.Title, &seo.Description} {
			*text = contracts.NullString(gjson.ParseBytes(p.text(contracts.JSONString(string(*text)), 0)).Str)
		}
		// The canonical address is the source's own.
		seo.Canonical, entry.SEO = "", &seo
	}
	return entry
}
