package assist

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/passages"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxInstructionLength = 500

// AIRewrite is text to rewrite, plain or formatted.
type AIRewrite struct {
	Text        string    `json:"text,omitempty"`
	Passages    [][]AIRun `json:"passages,omitempty" doc:"Instead of text: paragraphs, each as its runs of one formatting."`
	Style       string    `json:"style,omitempty" enum:"improve,correct,shorten,simplify,formal,casual" doc:"improve, unless given."`
	Instruction string    `json:"instruction,omitempty" doc:"What else to do, in one's own words."`
	MaxLength   int       `json:"maxLength,omitempty" minimum:"0" doc:"Of text's rewrite, in characters."`
}

// AIRun is a stretch of a paragraph.
type AIRun struct {
	Text   string `json:"text"`
	Marked bool   `json:"marked,omitempty" doc:"A link or an emphasis, which must keep some words."`
	Fixed  bool   `json:"fixed,omitempty" doc:"Code or an object, which is only placed."`
}

// AIPiece is what has become of a run.
type AIPiece struct {
	Run  int    `json:"run" doc:"Its index in the paragraph that was sent."`
	Text string `json:"text"`
}

// AIRewritten is a rewrite.
type AIRewritten struct {
	Text     string      `json:"text"`
	Passages [][]AIPiece `json:"passages" doc:"Each has every one of its runs once, perhaps in another order."`
}

func aimOf(style string) string {
	return map[string]string{
		"improve": "Make it clearer and better to read.", "correct": "Correct its spelling, grammar and punctuation, and change nothing else.",
		"shorten": "Make it markedly shorter.", "simplify": "Use plain words and short sentences.",
		"formal": "Make its tone more formal.", "casual": "Make its tone friendlier and less formal.",
	}[cmp.Or(style, "improve")]
}

func (in AIRewrite) passages() ([]passages.Passage, error) {
	var issues contracts.Issues
	issues.CheckText("instruction", in.Instruction, maxInstructionLength)
	if len(in.Passages) == 0 {
		issues.RequireText("text", strings.TrimSpace(in.Text), contracts.MaxBodyBytes)
		return []passages.Passage{{Runs: []passages.Run{{Text: in.Text}}, MaxLength: in.MaxLength}}, issues.Err()
	}
	if in.Text != "" {
		issues.Add("text", contracts.IssueInvalidValue, "must be left out beside passages")
	}
	all := make([]passages.Passage, len(in.Passages))
	for i, runs := range in.Passages {
		if all[i].Runs = contracts.Map(runs, func(r AIRun) passages.Run { return passages.Run(r) }); !all[i].HasWords() {
			issues.Add(fmt.Sprint("passages.", i), contracts.IssueRequired, "must have some text that is not fixed")
		}
	}
	return all, issues.Err()
}

// Rewrite suggests other words for those that it is given.
func (s *Service) Rewrite(ctx context.Context, who contracts.Actor, input AIRewrite, listen Listener) (AIRewritten, error) {
	all, err := input.passages()
	if err := cmp.Or(s.Require(who.AtBest(), contracts.AIUse), err); err != nil {
		return AIRewritten{}, err
	}
	instruction := "You rewrite text for a website's editor. Keep its language, meaning, facts and names, and add no facts. " + aimOf(input.Style)
	if input.Instruction != "" {
		instruction += "\nAbove all, the editor asks: " + input.Instruction
	}
	reworded, err := s.reword(ctx, use{who: who, task: "rewrite"}, instruction, all, listen)
	if err != nil {
		return AIRewritten{}, err
	}
	return AIRewritten{strings.Join(contracts.Map(reworded, passages.Join), "\n\n"), contracts.Map(reworded, func(pieces []passages.Piece) []AIPiece {
		return contracts.Map(pieces, func(p passages.Piece) AIPiece { return AIPiece(p) })
	})}, nil
}
