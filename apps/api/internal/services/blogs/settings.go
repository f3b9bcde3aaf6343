package blogs

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// laySettings decides each language's locale, and gives the site the settings that it lacks.
func (b *blog) laySettings(ctx context.Context) error {
	current, err := b.Settings.Get(ctx, b.Who)
	collections, schemaErr := b.Schema.Collections(ctx, b.Who)
	if err := cmp.Or(err, schemaErr); err != nil {
		return err
	}
	site, changes := current.Locales(), contracts.Settings{}
	isBlank := len(collections) == 0 && current["defaultLocale"] == nil && current["locales"] == nil
	main := localeCode(b.language)
	if used, found := contracts.Find(b.languages, func(code string) bool { return sameLanguage(localeCode(code), main) }); found {
		main = localeCode(used)
	}
	if isBlank && main != "" && !sameLanguage(main, site.Default()) {
		site.Preferred, changes["defaultLocale"] = main, contracts.JSONString(main)
	}
	known := append([]string{site.Default()}, contracts.Where(site.List, func(code string) bool { return code != site.Default() })...)
	if added := b.matchLocales(known); len(added) > 0 && (isBlank || len(site.List) > 0) {
		if changes["locales"], err = contracts.EncodeJSON(append(known, added...)); err != nil {
			return err
		}
		b.found.Omit("the site's languages", len(added), "these were added to them", added...)
	}
	if err := b.Do(ctx, b.setting("languages", func(context.Context) (bool, error) { return false, nil }, changes)); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(b.settings)) {
		if value := b.settings[name]; value != "" && err == nil {
			err = b.Do(ctx, b.setting(name, b.hasSetting(name), contracts.Settings{name: contracts.JSONString(value)}))
		}
	}
	return err
}

func (b *blog) hasSetting(name string) func(context.Context) (bool, error) {
	return func(ctx context.Context) (bool, error) {
		current, err := b.Settings.Get(ctx, b.Who)
		return current[name] != nil, err
	}
}

func (b *blog) setting(name string, exists func(context.Context) (bool, error), patch contracts.Settings) intake.Task {
	return intake.Task{What: "settings", Name: name, Write: func(ctx context.Context, notes *contracts.Report) error {
		has, err := exists(ctx)
		if err != nil || len(patch) == 0 {
			return err
		}
		return b.Add(&notes.Settings, has, func() error {
			_, err := b.Settings.Update(ctx, b.Who, patch)
			return err
		})
	}}
}

// matchLocales gives each of the file's languages one of the site's locales where it can, and returns the others.
func (b *blog) matchLocales(known []string) (added []string) {
	b.locales = map[string]string{"": known[0]}
	for _, language := range b.languages {
		code := localeCode(language)
		rivalled := slices.ContainsFunc(b.languages, func(other string) bool { return localeCode(other) != code && sameLanguage(localeCode(other), code) })
		locale, found := contracts.Find(known, func(own string) bool { return strings.EqualFold(own, code) })
		if !found && !rivalled {
			locale, found = contracts.Find(known, func(own string) bool { return sameLanguage(own, code) })
		}
		if code == "" {
			locale, found = known[0], true
			b.found.Omit("languages", 1, "they are no language codes, so their entries have the site's default locale", contracts.Excerpt(language))
		}
		if b.locales[language] = cmp.Or(locale, code); !found {
			addOnce(&added, code)
		}
	}
	return added
}

// localeCode spells de_DE as de and pt_BR as pt-BR. It is empty for what is no code.
func localeCode(language string) string {
	base, region, _ := strings.Cut(strings.ReplaceAll(language, "_", "-"), "-")
	code := strings.ToLower(base)
	if len(region) == 2 {
		region = strings.ToUpper(region)
	}
	if region != "" && !strings.EqualFold(region, base) {
		code += "-" + region
	}
	var issues contracts.Issues
	if issues.CheckLocale("", code); len(issues) > 0 {
		return ""
	}
	return code
}

func sameLanguage(a, b string) bool {
	return strings.EqualFold(strings.Split(a, "-")[0], strings.Split(b, "-")[0])
}
