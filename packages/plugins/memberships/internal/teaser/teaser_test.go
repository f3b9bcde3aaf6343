package teaser

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func TestABodyIsCutToItsOpening(t *testing.T) {
	long := strings.Repeat("more ", 50)
	for body, want := range map[string]string{
		`"One two three four ` + long + `"`: `"One two three…"`,
		`"One.\r\n\r\n` + long + `"`:        `"One."`,
		`"Code 4711"`:                       `"Code…"`,
		`"4711"`:                            `null`,
		`"春夏秋冬春夏秋冬春夏"`:                      `"春夏秋…"`,
		`{"url":"https://files.example/1"}`: `null`,
		`[{"_type":"file","url":"/1"}]`:     `null`,
		`[{"_type":"block","style":"h2","children":[{"_type":"span","text":"Head"}]},
		  {"_type":"block","markDefs":[{"_key":"l","href":"/hidden"}],"children":[{"_type":"span","text":"One two three ` + long + `","marks":["l"]}]}]`: `[{"_type":"block","_key":"teaser","style":"normal","markDefs":[],"children":[{"_type":"span","_key":"teaser-text","text":"One two three…","marks":[]}]}]`,
	} {
		recipe := Recipe{Whole: []string{"body"}, Bodies: []string{"body"}, Words: 3}
		if got := string(recipe.Changes(plugin.Data{"body": json.RawMessage(body)})["body"]); got != want {
			t.Errorf("%s became %s", body, got)
		}
	}
}
