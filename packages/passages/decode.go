package passages

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

var (
	passageTag = lazily(`(?s)<p id="(\d+)"[^<>]*>(.*?)</p>`)
	runTag     = lazily(`(?s)<s id="(\d+)"[^<>]*>(.*?)</s>|<x id="(\d+)" ?/>`)
	anyTag     = lazily(`</[psx]>|<[psx] id=[^<>]*>`)
	fence      = lazily("```\\w*")
	unescaper  = strings.NewReplacer("&amp;", "&", "&lt;", "<", "&gt;", ">", "&quot;", `"`, "&apos;", "'", "&#39;", "'")
)

func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Decode reads a model's answer to Encode. For each passage it returns every run once, in the model's order.
// Its errors quote nothing of either text.
func Decode(answer string, asked []Passage) ([][]Piece, error) {
	found := passageTag().FindAllStringSubmatch(answer, len(asked)+1)
	if len(found) != len(asked) {
		return nil, fmt.Errorf("it does not have the %d passages that were sent", len(asked))
	}
	// Models like to put markup between fences.
	if !isBlank(fence().ReplaceAllString(passageTag().ReplaceAllString(answer, ""), "")) {
		return nil, errors.New("it has text outside the passages")
	}
	all := make([][]Piece, len(asked))
	for i, match := range found {
		if match[1] != strconv.Itoa(i+1) {
			return nil, fmt.Errorf("passage %d is out of place", i+1)
		}
		pieces, err := asked[i].read(match[2])
		if err == nil {
			err = asked[i].check(pieces)
		}
		if err != nil {
			return nil, fmt.Errorf("passage %d %w", i+1, err)
		}
		all[i] = pieces
	}
	return all, nil
}

var errRuns = errors.New("does not have each of its runs once")

func (p Passage) read(markup string) (pieces []Piece, _ error) {
	if len(p.Runs) == 1 {
		if anyTag().MatchString(markup) {
			return nil, errRuns
		}
		// The space around it is layout, which is not the model's to change.
		original := p.Runs[0].Text
		before, after, _ := strings.Cut(original, strings.TrimSpace(original))
		return []Piece{{0, before + strings.TrimSpace(unescaper.Replace(markup)) + after}}, nil
	}
	between := runTag().Split(markup, -1)
	for _, match := range runTag().FindAllStringSubmatch(markup, -1) {
		id, _ := strconv.Atoi(match[1] + match[3]) // too large a number is out of range below
		if id < 1 || id > len(p.Runs) || p.Runs[id-1].Fixed != (match[3] != "") || anyTag().MatchString(match[2]) {
			return nil, errRuns
		}
		piece := Piece{id - 1, unescaper.Replace(match[2])}
		if p.Runs[id-1].Fixed {
			piece.Text = p.Runs[id-1].Text
		}
		pieces = append(pieces, piece)
	}
	for i, stray := range between {
		if stray != "" && (!isBlank(stray) || i > 0 && i < len(pieces)) && !p.adopt(pieces, i, unescaper.Replace(stray)) {
			return nil, errors.New("has words outside its runs")
		}
	}
	return pieces, nil
}

// adopt gives what stands before the piece at an index to a neighbour. Words go only to one without formatting.
func (p Passage) adopt(pieces []Piece, at int, stray string) bool {
	hasWords := strings.ContainsFunc(stray, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	for _, marked := range []bool{false, true} {
		takes := func(i int) bool {
			return i >= 0 && i < len(pieces) && !p.Runs[pieces[i].Run].Fixed && p.Runs[pieces[i].Run].Marked == marked
		}
		switch {
		case anyTag().MatchString(stray) || marked && hasWords:
			return false
		case takes(at - 1):
			pieces[at-1].Text += stray
			return true
		case takes(at):
			pieces[at].Text = stray + pieces[at].Text
			return true
		}
	}
	return false
}

func (p Passage) check(pieces []Piece) error {
	seen, hasWords := make([]bool, len(p.Runs)), false
	for _, piece := range pieces {
		run := p.Runs[piece.Run]
		if run.Marked && isBlank(piece.Text) && !isBlank(run.Text) {
			return errors.New("has lost the words of a link or a mark")
		}
		seen[piece.Run], hasWords = true, hasWords || !run.Fixed && !isBlank(piece.Text)
	}
	switch {
	case len(pieces) != len(p.Runs) || slices.Contains(seen, false):
		return errRuns
	case !hasWords:
		return errors.New("is empty")
	case p.MaxLength > 0 && utf8.RuneCountInString(Join(pieces)) > p.MaxLength:
		return fmt.Errorf("is longer than the %d characters that its field takes", p.MaxLength)
	}
	return nil
}

// Preview returns a function that takes an answer piece by piece, and passes on its words without the tags.
func Preview(emit func(text string)) func(piece string) {
	const longestTag, longestEntity = 40, 6
	var held string
	return func(piece string) {
		held += piece
		ready := len(held)
		if at := strings.LastIndexByte(held, '<'); at >= 0 && len(held)-at < longestTag && !strings.Contains(held[at:], ">") {
			ready = at
		} else if at := strings.LastIndexByte(held, '&'); at >= 0 && len(held)-at < longestEntity && !strings.ContainsAny(held[at:], ";>") {
			ready = at
		}
		text := unescaper.Replace(anyTag().ReplaceAllString(strings.ReplaceAll(held[:ready], "</p>", "\n"), ""))
		if held = held[ready:]; text != "" {
			emit(text)
		}
	}
}
