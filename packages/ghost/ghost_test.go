package ghost_test

import (
	"encoding/json"
	"strconv"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/ghost"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
)

func bodyOf(t *testing.T, key, text string) ghost.Body {
	value, _ := json.Marshal(text)
	export, err := ghost.Parse(`{"data":{"posts":[{` + strconv.Quote(key) + `:` + string(value) + `}]}}`)
	if err != nil {
		t.Fatal(err)
	}
	return export.Posts[0].Body()
}

const (
	lexical = `{"root":{"type":"root","children":[{"type":"extended-heading","tag":"h2","children":[{"type":"extended-text","text":"Head"}]},
		{"type":"paragraph","children":[{"type":"text","text":"a < ","format":0},{"type":"link","url":"__GHOST_URL__/b/","children":[{"type":"text","text":"b","format":1}]}]},
		{"type":"list","tag":"ul","children":[{"type":"listitem","children":[{"type":"text","text":"c"}]}]},{"type":"email","html":"Dear reader"},{"type":"horizontalrule"}]}}`
	mobiledoc = `{"markups":[["a",["href","__GHOST_URL__/b/"]],["strong"]],"cards":[["hr",{}]],"sections":[[1,"h2",[[0,[],0,"Head"]]],
		[1,"p",[[0,[],0,"a < "],[0,[0,1],2,"b"]]],[3,"ul",[[[0,[],0,"c"]]]],[10,0]]}`
	rendered = `<h2>Head</h2><p>a &lt; <a href="/b/"><strong>b</strong></a></p><ul><li>c</li></ul><hr>`
)

func TestEachOfGhostsEditorsGivesTheSameText(t *testing.T) {
	var want string
	for _, source := range [][2]string{{"html", rendered}, {"lexical", lexical}, {"mobiledoc", mobiledoc}, {"markdown", "## Head\n\na < [**b**](/b/)\n\n- c\n\n---"}} {
		body := bodyOf(t, source[0], source[1])
		blocks, _ := json.Marshal(fromhtml.Convert(body.HTML, fromhtml.Options{}).Blocks)
		if source[0] == "html" {
			want = portabletext.HTML(blocks)
		}
		if got := portabletext.HTML(blocks); got != want || body.ForMembers || (body.EmailCards == 1) != (source[0] == "lexical") {
			t.Errorf("%s gave %s from %+v", source[0], got, body)
		}
	}
}

func TestAPartForMembersIsNoticed(t *testing.T) {
	for key, text := range map[string]string{
		"html":    `<!--kg-gated-block:begin nonMember:false memberSegment:"status:-free" --><p>x</p><!--kg-gated-block:end-->`,
		"lexical": `{"root":{"children":[{"type":"html","html":"x","visibility":{"web":{"nonMember":false}}}]}}`,
	} {
		if !bodyOf(t, key, text).ForMembers {
			t.Errorf("%s was taken for public", key)
		}
	}
}

func TestAnEarlyExportIsRead(t *testing.T) {
	export, err := ghost.Parse(`{"meta":{},"data":{"posts":[{"id":5,"page":1,"author_id":1,"published_at":1283780649000,"created_at":"2010-09-06 13:44:09"}],"users":[{"id":1,"slug":"a"}]}}`)
	if p := export.Posts[0]; err != nil || !p.IsPage || p.Authors[0] != "a" || p.Published.Year() != 2010 || !p.Created.Equal(p.Published) || p.Visibility != "public" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func FuzzAnyDocumentGivesABody(f *testing.F) {
	f.Add(lexical)
	f.Add(mobiledoc)
	f.Fuzz(func(t *testing.T, document string) {
		for _, key := range []string{"lexical", "mobiledoc"} {
			if size := len(bodyOf(t, key, document).HTML); size > 64<<20 {
				t.Fatalf("it grew to %d bytes", size)
			}
		}
	})
}
