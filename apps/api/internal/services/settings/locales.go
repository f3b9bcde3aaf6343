package settings

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxLocales = 200

// shapedAs is the rule for a value that need only be a T. What it says is checked with the others, by checkLocales.
func shapedAs[T any](shape string) rule {
	return func(path string, _, given json.RawMessage, issues *contracts.Issues) json.RawMessage {
		var value T
		if json.Unmarshal(given, &value) != nil {
			issues.Add(path, contracts.IssueInvalidType, "must be %s", shape)
		}
		text, _ := contracts.EncodeJSON(value)
		return text
	}
}

func checkLocales(locales contracts.Locales) error {
	var issues contracts.Issues
	checkList := func(path string, codes []string) {
		for i, code := range codes[:min(len(codes), maxLocales+1)] {
			at := contracts.Path(path, i)
			if i == maxLocales || slices.IndexFunc(codes, func(other string) bool { return strings.EqualFold(other, code) }) != i {
				issues.Add(at, contracts.IssueNotUnique, "must be there once, among at most %d", maxLocales)
			}
			checkCode(locales, at, code, &issues)
		}
	}
	if checkList("locales", locales.List); locales.Preferred != "" {
		checkCode(locales, "defaultLocale", locales.Preferred, &issues)
	}
	for i, from := range slices.Sorted(maps.Keys(locales.Fallbacks)) {
		if i == maxLocales {
			issues.Add("localeFallbacks", contracts.IssueTooBig, "must have at most %d keys", maxLocales)
			break
		}
		path := "localeFallbacks." + contracts.Excerpt(from)
		checkCode(locales, path, from, &issues)
		checkList(path, locales.Fallbacks[from])
	}
	return issues.Err()
}

func checkCode(locales contracts.Locales, path, code string, issues *contracts.Issues) {
	issues.CheckLocale(path, cmp.Or(code, "?"))
	if len(locales.List) > 0 && !slices.ContainsFunc(locales.List, func(listed string) bool { return strings.EqualFold(listed, code) }) {
		issues.Add(path, contracts.IssueInvalidValue, "must be one of locales")
	}
}
