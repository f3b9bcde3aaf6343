package lossless

import (
	"fmt"
	"strings"
)

// The parser's time grows with the square of the last two.
const (
	maxBytes = 2 << 20
	// maxMargin is for the indentation and the signs of lists and quotes that begin a line.
	maxMargin = 200
	// maxSigns is for those of links, emphasis, code and tags in one paragraph.
	maxSigns = 5000
)

func checkLimits(markdown string) error {
	if len(markdown) > maxBytes {
		return fmt.Errorf("must be at most %d MB as Markdown; send Portable Text", maxBytes>>20)
	}
	signs := 0
	for line := range strings.Lines(markdown) {
		rest := strings.TrimLeft(line, " \t>-+*0123456789.)")
		if margin := line[:len(line)-len(rest)]; strings.Count(margin, " ")+strings.Count(margin, "\t")+strings.Count(margin, ">") > maxMargin {
			return fmt.Errorf("is nested too deeply: a line may be indented by at most %d", maxMargin)
		}
		if strings.Trim(line, " \t\r\n") == "" || strings.HasPrefix(line, fenceStart) {
			signs = 0
			continue
		}
		for _, sign := range []string{"[", "]", "*", "_", "~", "`", "<"} {
			signs += strings.Count(line, sign)
		}
		if signs > maxSigns {
			return fmt.Errorf("has more than %d signs of markup without a blank line", maxSigns)
		}
	}
	return nil
}
