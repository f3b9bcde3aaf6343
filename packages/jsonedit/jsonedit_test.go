package jsonedit_test

import (
	"encoding/json"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/jsonedit"
)

func TestEachReplacesPartsAndKeepsTheRest(t *testing.T) {
	for given, want := range map[string]string{
		` { "z" : 1.50 , "\u0061" : {"b":2}, "s":"a" }`: ` { "z" : 1.50 , "\u0061" : [{"b":2}], "s":"a" }`,
		`[ "x\"]", 1e999 ,null]`:                        `[ "x\"]", [1e999] ,null]`,
		`"a"`:                                           `"a"`,
		`[]`:                                            `[]`,
	} {
		got := jsonedit.Each(json.RawMessage(given), func(key string, part json.RawMessage) json.RawMessage {
			if key == "a" || key == "1" {
				return json.RawMessage("[" + string(part) + "]")
			}
			return part
		})
		if string(got) != want {
			t.Errorf("%s: got %s, want %s", given, got, want)
		}
	}
}
