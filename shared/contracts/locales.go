package contracts

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// DefaultLocale is that of a site that has said nothing of its locales.
const DefaultLocale = "en"

var localePattern = regexp.MustCompile(`^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,4}$`)

// Locales is what a site's settings say of its languages. Codes match in any letter case.
type Locales struct {
	// List is empty while any well-formed code is accepted.
	List      []string            `json:"locales"`
	Preferred string              `json:"defaultLocale"`
	Fallbacks map[string][]string `json:"localeFallbacks"`
}

// Locales reads the settings, which were checked when they were stored.
func (s Settings) Locales() (locales Locales) {
	text, _ := json.Marshal(s)
	_ = json.Unmarshal(text, &locales)
	return locales
}

// Default is the locale of what names none: the one that was chosen, else the first of the list.
func (l Locales) Default() string {
	if l.Preferred == "" && len(l.List) > 0 {
		return l.List[0]
	}
	return cmp.Or(l.Preferred, DefaultLocale)
}

// Admit returns the locale for something new, spelt as the site spells it.
func (l Locales) Admit(locale string, issues *Issues) string {
	locale = cmp.Or(locale, l.Default())
	listed, found := Find(l.List, func(code string) bool { return strings.EqualFold(code, locale) })
	if len(l.List) > 0 && !found {
		issues.Add("locale", IssueInvalidValue, "must be one of this site's: %s", strings.Join(l.List, ", "))
	} else {
		issues.CheckLocale("locale", locale)
	}
	return cmp.Or(listed, locale)
}

// Chain returns a locale and then those that readers get in its place, each once. It is empty for no locale.
func (l Locales) Chain(locale string) []string {
	if locale == "" {
		return nil
	}
	chain := []string{strings.ToLower(locale)}
	for i := 0; i < len(chain); i++ {
		for from, fallbacks := range l.Fallbacks {
			for _, fallback := range fallbacks {
				if fallback = strings.ToLower(fallback); strings.EqualFold(from, chain[i]) && !slices.Contains(chain, fallback) {
					chain = append(chain, fallback)
				}
			}
		}
	}
	return chain
}

// CheckLocale records a locale that is given and is not well formed.
func (is *Issues) CheckLocale(path, locale string) {
	if locale != "" && !localePattern.MatchString(locale) {
		is.Add(path, IssueInvalidFormat, "must be a language code, such as en or pt-BR")
	}
}

// Translated is a thing that exists once for each locale of its group.
type Translated struct {
	Locale           string `json:"locale"`
	TranslationGroup string `json:"translationGroup"`
}

// Language implements Localized.
func (t Translated) Language() Translated { return t }

// IsIn reports whether the thing is in a locale. Every thing is in the empty one.
func (t Translated) IsIn(locale string) bool {
	return locale == "" || strings.EqualFold(t.Locale, locale)
}

// Localized is a thing that embeds Translated.
type Localized interface{ Language() Translated }

// InLocale picks the thing in the first of some locales that has one.
func InLocale[T Localized](things []T, locales ...string) (thing T, found bool) {
	for _, locale := range locales {
		if thing, found = Find(things, func(t T) bool { return strings.EqualFold(t.Language().Locale, locale) }); found {
			break
		}
	}
	return thing, found
}

// Nearest picks the best of a thing's translations for a locale: by its chain, else the default, else the first.
func Nearest[T Localized](translations []T, locales Locales, locale string) (thing T, found bool) {
	if thing, found = InLocale(translations, append(locales.Chain(locale), locales.Default())...); !found && len(translations) > 0 {
		return translations[0], true
	}
	return thing, found
}

// Pick finds the one thing that a change is meant for: that in a locale or, with none named, the only one.
func Pick[T Localized](things []T, kind, locale string) (thing T, err error) {
	thing, found := InLocale(things, locale)
	switch {
	case found:
		return thing, nil
	case len(things) == 0 || locale != "":
		return thing, ErrNoSuch(kind)
	case len(things) > 1:
		return thing, AmbiguousLocale.At("locale", IssueRequired, "is required, since this %s is in several", kind)
	default:
		return things[0], nil
	}
}

// PickToRead is Pick for a read, which takes the default locale when none is named.
func PickToRead[T Localized](things []T, locales Locales, kind, locale string) (T, error) {
	if nearest, found := Nearest(things, locales, ""); found && locale == "" {
		return nearest, nil
	}
	return Pick(things, kind, locale)
}

// Translate places a new thing in a locale and in the group of its family. With no family it begins a group.
func Translate[T Localized](id, locale string, family []T) (Translated, error) {
	if len(family) == 0 {
		return Translated{locale, id}, nil
	}
	if _, taken := InLocale(family, locale); taken {
		return Translated{}, Conflict.At("locale", IssueNotUnique, "%s has one already", locale)
	}
	return Translated{locale, family[0].Language().TranslationGroup}, nil
}

// Translations is a thing in all its locales.
type Translations[T any] struct {
	TranslationGroup string `json:"translationGroup"`
	Translations     []T    `json:"translations"`
}

// TranslationsOf wraps a group that has at least one member.
func TranslationsOf[T Localized](group []T, kind string, err error) (Translations[T], error) {
	if err != nil || len(group) == 0 {
		return Translations[T]{}, cmp.Or(err, ErrNoSuch(kind))
	}
	return Translations[T]{group[0].Language().TranslationGroup, group}, nil
}
