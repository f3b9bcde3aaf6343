package lossless

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

const (
	maxBytes = 1 << 20
	maxLines = 20_000
	// The parsers' time grows with the square of the next three.
	//
	// maxMargin is for the indentation and the signs of lists and quotes that begin a line.
	maxMargin = 200
	// maxSigns is for those of links, emphasis, code and tags in one paragraph.
	maxSigns = 5000
	// maxOpenTags is for those that HTML opens again in every paragraph until they are closed.
	maxOpenTags = 20
	// maxAddressGrowth is how many times the text's size its links may be, since a reference repeats its address.
	maxAddressGrowth = 10
	// These are for the JSON that a text becomes: in all, and for each byte of its HTML.
	maxBlocksBytes, maxBlocksGrowth = 8 << 20, 100
)

var errGrows = errors.New("would grow too large as Portable Text")

func checkLimits(markdown string) error {
	if len(markdown) > maxBytes || strings.Count(markdown, "\n") > maxLines {
		return fmt.Errorf("must be at most %d MB and %d lines as Markdown; send Portable Text", maxBytes>>20, maxLines)
	}
	var signs, columns, cells int
	for line := range strings.Lines(markdown) {
		rest := strings.TrimLeft(line, " \t>-+*0123456789.)")
		if margin := line[:len(line)-len(rest)]; count(margin, " \t>") > maxMargin {
			return fmt.Errorf("is nested too deeply: a line may be indented by at most %d", maxMargin)
		}
		if strings.Trim(line, " \t\r\n") == "" || strings.HasPrefix(line, fenceStart) {
			signs, columns = 0, 0
			continue
		}
		if signs += count(line, "[]*_~`<"); signs > maxSigns {
			return fmt.Errorf("has more than %d signs of markup without a blank line", maxSigns)
		}
		// Each row of a table is filled up to the width of the line under its headings.
		if strings.Trim(line, "|-:> \t\r\n") == "" {
			columns = max(columns, count(line, "|"))
		}
		if cells += columns; cells > len(markdown) {
			return errGrows
		}
	}
	return nil
}

func count(text, signs string) (n int) {
	for _, sign := range signs {
		n += strings.Count(text, string(sign))
	}
	return n
}

func checkOpenTags(markup string) error {
	reopened := []string{"a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u"}
	var open []string
	tokens := html.NewTokenizer(strings.NewReader(markup))
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		tag, _ := tokens.TagName()
		name := string(tag)
		if at := slices.Index(open, name); kind == html.EndTagToken && at >= 0 {
			open = slices.Delete(open, at, at+1)
		} else if kind != html.EndTagToken && slices.Contains(reopened, name) {
			open = append(open, name)
		}
		if len(open) > maxOpenTags {
			return fmt.Errorf("has more than %d marks or tags open at once", maxOpenTags)
		}
	}
	return nil
}
