package fieldtypes

import (
	"encoding/json"
	"regexp"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func stringType() Type {
	return Type{
		Name: "string", Storage: contracts.StoreText, Kind: "string", Indexable: true, InRepeater: true,
		TypeScript: always("string"), parse: parseString,
	}
}

// textType is a string of many lines.
func textType() Type {
	t := stringType()
	t.Name, t.Kind, t.Indexable = "text", "richText", false
	return t
}

// slugType is a string that an editor offers to derive from the title. Any string is accepted.
func slugType() Type {
	t := stringType()
	t.Name, t.InRepeater = "slug", false
	return t
}

// IsPlainText reports whether a type takes any string, so that a field can change among such types.
func IsPlainText(name string) bool { return name == "string" || name == "text" || name == "slug" }

func parseString(v value) json.RawMessage {
	text, ok := decode[string](v, "a string")
	if !ok {
		return nil
	}
	v.checkString(text)
	return contracts.JSONString(text)
}

func (v value) checkString(text string) {
	longest := contracts.MaxBodyBytes
	contracts.Assign(&longest, v.rules.MaxLength)
	v.issues.CheckText(v.path, text, longest)
	if least := v.rules.MinLength; least != nil && utf8.RuneCountInString(text) < *least {
		v.refuse(contracts.IssueTooSmall, "must be at least %d characters long", *least)
	}
	if v.rules.Pattern == "" {
		return
	}
	if matched, _ := regexp.MatchString(v.rules.Pattern, text); !matched {
		v.refuse(contracts.IssueInvalidFormat, "must match the pattern %s", v.rules.Pattern)
	}
}
