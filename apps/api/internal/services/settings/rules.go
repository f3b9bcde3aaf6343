package settings

import (
	"encoding/json"
	"maps"
	"slices"
	"time"
	_ "time/tzdata" // so that time zones are the same on a machine that has none installed

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// rule checks a given value that is not null, and returns what replaces the current one.
type rule func(path string, current, given json.RawMessage, issues *contracts.Issues) json.RawMessage

type rules map[string]rule

func siteRules() rules {
	handle := text(500)
	return rules{
		"title":           text(500),
		"tagline":         text(2000),
		"url":             textThat(fieldtypes.IsWebAddress, "must be an http or https address"),
		"logo":            mediaReference,
		"favicon":         mediaReference,
		"postsPerPage":    field("integer", contracts.Validation{Min: new(1.0), Max: new(100.0)}),
		"dateFormat":      text(100),
		"timezone":        textThat(isTimeZone, "must be an IANA time zone, such as Europe/Paris"),
		"staging":         field("boolean", contracts.Validation{}),
		"allowSvg":        field("boolean", contracts.Validation{}),
		"locales":         shapedAs[[]string]("a list of language codes"),
		"defaultLocale":   text(50),
		"localeFallbacks": shapedAs[map[string][]string]("an object with a list of language codes for each language"),
		"social": rules{
			"twitter": handle, "github": handle, "facebook": handle, "instagram": handle, "linkedin": handle, "youtube": handle,
		}.group,
		"seo": rules{
			"titleSeparator": text(10), "defaultOgImage": mediaReference, "robotsTxt": text(5000),
			"disallowAiTraining": field("boolean", contracts.Validation{}),
			"googleVerification": text(100), "bingVerification": text(100),
		}.group,
	}
}

func (r rules) merge(prefix string, current, patch contracts.Settings, issues *contracts.Issues) contracts.Settings {
	merged := contracts.Settings{}
	maps.Copy(merged, current)
	for _, name := range slices.Sorted(maps.Keys(patch)) {
		switch check := r[name]; {
		case check == nil:
		case contracts.NoValue(patch[name]):
			delete(merged, name)
		default:
			merged[name] = check(prefix+name, current[name], patch[name], issues)
		}
	}
	return merged
}

// group is the rule for an object whose keys are merged.
func (r rules) group(path string, current, given json.RawMessage, issues *contracts.Issues) json.RawMessage {
	var before, patch contracts.Settings
	if json.Unmarshal(given, &patch) != nil {
		issues.Add(path, contracts.IssueInvalidType, "must be an object")
	}
	_ = json.Unmarshal(current, &before) // absent until it is first set
	merged, _ := contracts.EncodeJSON(r.merge(path+".", before, patch, issues))
	return merged
}

func mediaReference(path string, _, given json.RawMessage, issues *contracts.Issues) json.RawMessage {
	faults := len(*issues)
	reference := rules{"mediaId": text(100), "alt": text(2000)}.group(path, nil, given, issues)
	var parts contracts.Data
	if len(*issues) == faults && (json.Unmarshal(reference, &parts) != nil || parts.Text("mediaId") == "") {
		issues.Add(path+".mediaId", contracts.IssueRequired, "is required")
	}
	return reference
}

func field(typeName string, validation contracts.Validation) rule {
	return func(path string, _, given json.RawMessage, issues *contracts.Issues) json.RawMessage {
		return fieldtypes.Parse(contracts.FieldOptions{Type: typeName, Validation: &validation}, path, given, issues)
	}
}

func text(maxLength int) rule { return field("string", contracts.Validation{MaxLength: &maxLength}) }

// textThat accepts "" too, which is how a form clears a value.
func textThat(valid func(string) bool, otherwise string) rule {
	return func(path string, _, given json.RawMessage, issues *contracts.Issues) json.RawMessage {
		parsed := text(2000)(path, nil, given, issues)
		var value string
		if json.Unmarshal(parsed, &value) == nil && value != "" && !valid(value) {
			issues.Add(path, contracts.IssueInvalidFormat, "%s", otherwise)
		}
		return parsed
	}
}

func isTimeZone(name string) bool {
	_, err := time.LoadLocation(name)
	return err == nil && name != "Local"
}
