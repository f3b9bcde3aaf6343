package passages

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func sample() []Passage {
	return []Passage{
		{Runs: []Run{{Text: "Read "}, {Text: "this", Marked: true}, {Text: "x<y", Fixed: true}}},
		{Runs: []Run{{Text: " Title\n"}}, MaxLength: 9},
	}
}

func TestAModelMayReorderRunsAndBeALittleSloppy(t *testing.T) {
	answer := "```xml\n" + `<p id="1"><x id="3" /> <s id="2" keep="1">dies</s> <s id="1">lesen</s> & so.</p><p id="2">A &lt; B</p>` + "\n```"
	got, err := Decode(answer, sample())
	if want := [][]Piece{{{2, "x<y"}, {1, " dies"}, {0, " lesen & so."}}, {{0, " A < B\n"}}}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAnAnswerThatChangesTheStructureIsRefused(t *testing.T) {
	whole := Encode(sample())
	if _, err := Decode(whole, sample()); err != nil {
		t.Fatal(err)
	}
	for _, change := range [][2]string{
		{`<x id="3"/>`, ""}, {`<x id="3"/>`, `<x id="3"/><x id="3"/>`}, {`<x id="3"/>`, `<s id="3">x</s>`}, {`<x id="3"/>`, `<x id="4"/>`},
		{`<s id="1">`, `<s id="2">`}, {`<s id="1">`, `<s id="99999999999999999999">`}, {"Read </s>", "Read "}, {">this<", "> <"}, {`<x id="3"/>`, `words<x id="3"/>`},
		{`<p id="2"`, `<p id="1"`}, {`<p id="1"`, `Here you are: <p id="1"`}, {"Title\n</p>", "Tit"}, {"Title\n</p>", `A</p><p id="3">B</p>`},
		{"Title", ""}, {"Title", "A long title"}, {"Title", `<x id="1"/>`},
	} {
		if got, err := Decode(strings.Replace(whole, change[0], change[1], 1), sample()); err == nil {
			t.Errorf("%q: got %+v", change, got)
		}
	}
}

func TestAnyTextSurvivesAnEchoAndItsPreview(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := []string{"a", " ", "\n", "<", ">", "&", "&amp;", "</p>", `<s id="1">`, "é", "```", "世"}
	for range 500 {
		var all []Passage
		var want string
		for range 1 + random.IntN(4) {
			p := Plain("w")
			for range random.IntN(4) {
				p.Runs = append(p.Runs, Run{Text: words[random.IntN(len(words))] + words[random.IntN(len(words))], Marked: random.IntN(2) == 0})
			}
			all, want = append(all, p), want+p.Text()+"\n\n"
		}
		var previewed string
		preview := Preview(func(text string) { previewed += text })
		for _, batch := range Batches(all, 80) {
			got, err := Decode(Encode(batch), batch)
			for i, p := range batch {
				if err != nil || Join(got[i]) != p.Text() {
					t.Fatalf("%+v came back as %+v, %v", p, got, err)
				}
			}
			for _, r := range Encode(batch) {
				preview(string(r))
			}
		}
		if previewed != want {
			t.Fatalf("the preview is %q, want %q", previewed, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(Encode(sample()))
	f.Fuzz(func(t *testing.T, answer string) {
		Preview(func(string) {})(answer)
		if got, err := Decode(answer, sample()); err == nil && (len(got) != 2 || len(got[0]) != 3 || len(got[1]) != 1) {
			t.Errorf("got %+v", got)
		}
	})
}
