package fieldtypes_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestParse(t *testing.T) {
	const row = `{"subFields":[{"slug":"n","type":"integer","required":true},{"slug":"k","type":"select","options":["a"]}],"maxItems":2}`
	// want is the stored JSON, or "!" and the path and code of each issue.
	for _, c := range []struct{ typeName, rules, given, want string }{
		{"string", `{}`, `3`, "!f invalid_type"},
		{"string", `{"required":true}`, `""`, "!f required"},
		{"string", `{"required":true}`, `null`, "!f required"},
		{"string", `{"minLength":2,"maxLength":2}`, `"東😀"`, `"東😀"`},
		{"string", `{"minLength":2}`, `"東"`, "!f too_small"},
		{"text", `{"maxLength":2}`, `"abc"`, "!f too_big"},
		{"slug", `{"pattern":"^[a-z]+$"}`, `"a1"`, "!f invalid_format"},
		{"url", `{}`, `"tel:+15550100"`, `"tel:+15550100"`},
		{"url", `{"maxLength":5}`, `"/too-long"`, "!f too_big"},
		{"url", `{}`, `"javascript:alert(1)"`, "!f invalid_format"},
		{"url", `{}`, `"//example.com"`, "!f invalid_format"},
		{"url", `{}`, `"/\\example.com"`, "!f invalid_format"},
		{"url", `{}`, `"/\t/example.com"`, "!f invalid_format"},
		{"url", `{}`, `"https://"`, "!f invalid_format"},
		{"number", `{}`, `"3"`, "!f invalid_type"},
		{"number", `{}`, `1.50`, `1.5`},
		{"number", `{}`, `-0.0`, `0`},
		{"number", `{}`, `0.10000000000000001`, `0.1`},
		{"number", `{}`, `9007199254740993`, "!f invalid_value"},
		{"number", `{}`, `1e-999999999999`, "!f invalid_value"},
		{"number", `{}`, `1e999`, "!f invalid_type"},
		{"number", `{"min":0,"max":1}`, `1`, `1`},
		{"number", `{"min":0}`, `-0.5`, "!f too_small"},
		{"integer", `{"max":9}`, `10`, "!f too_big"},
		{"integer", `{}`, `-3.0e2`, `-300`},
		{"integer", `{}`, `0e99999999999`, `0`},
		{"integer", `{}`, `1.5`, "!f invalid_type"},
		{"integer", `{}`, `9223372036854775808`, "!f too_big"},
		{"boolean", `{}`, `1`, `true`},
		{"boolean", `{"required":true}`, `false`, `false`},
		{"boolean", `{}`, `"true"`, "!f invalid_type"},
		{"datetime", `{}`, `"2030-03-01T09:00+09:00"`, `"2030-03-01T00:00:00.000Z"`},
		{"datetime", `{}`, `"2030-03-01"`, "!f invalid_format"},
		{"date", `{}`, `"2030-02-30"`, "!f invalid_format"},
		{"date", `{}`, `"0000-01-01"`, "!f invalid_format"},
		{"select", `{"options":["a"]}`, `"b"`, "!f invalid_value"},
		{"multiSelect", `{"options":["a","b"],"maxItems":1}`, `["a", null, "c"]`, "!f too_big,f.1 invalid_type,f.2 invalid_value"},
		{"multiSelect", `{"minItems":1}`, `[]`, "!f too_small"},
		{"portableText", `{}`, `"# Markdown"`, "!f invalid_type"},
		{"portableText", `{}`, `[{"_type":"block"},{},7]`, "!f.1._type required,f.2 invalid_type"},
		{"json", `{}`, `{ "b": 1.0, "a": [ ] }`, `{"b":1.0,"a":[]}`},
		{"repeater", row, `[{"n":1,"other":true}]`, `[{"n":1,"other":true}]`},
		{"repeater", row, `[{},{"n":"1","k":"z"},null]`, "!f too_big,f.0.n required,f.1.n invalid_type,f.1.k invalid_value,f.2 invalid_type"},
		{"image", `{}`, `[]`, "!f invalid_type"},
		{"image", `{}`, `"some-id"`, `{"id":"some-id"}`},
		{"file", `{}`, `{"alt":"No id"}`, "!f.id required"},
		{"image", `{}`, `{"provider":"external","src":"javascript:x"}`, "!f.src invalid_format"},
	} {
		field := contracts.FieldOptions{Type: c.typeName}
		if err := json.Unmarshal([]byte(c.rules), &field.Validation); err != nil {
			t.Fatal(err)
		}
		var issues contracts.Issues
		got := string(fieldtypes.Parse(field, "f", json.RawMessage(c.given), &issues))
		if len(issues) > 0 {
			var faults []string
			for _, issue := range issues {
				faults = append(faults, issue.Path+" "+string(issue.Code))
			}
			got = "!" + strings.Join(faults, ",")
		}
		if got != c.want {
			t.Errorf("%s %s given %s: got %s, want %s", c.typeName, c.rules, c.given, got, c.want)
		}
	}
}
