package monitor

import (
	"fmt"
	"strconv"
	"strings"
)

const maxTimings, maxTimingText = 20, 100

// timing is one metric of a Server-Timing header.
type timing struct {
	Name        string  `json:"name"`
	MS          float64 `json:"ms"`
	Description string  `json:"description,omitempty"`
}

// parseTimings follows W3C's Server Timing: of a parameter that is given twice the first counts, and one that is unknown is passed over.
func parseTimings(headers []string) (all []timing) {
	for _, metric := range split(strings.Join(headers, ","), ',') {
		parts := split(metric, ';')
		if parts[0] == "" || len(all) == maxTimings {
			continue
		}
		read := timing{Name: short(parts[0])}
		for i := len(parts) - 1; i > 0; i-- {
			switch name, value, _ := strings.Cut(parts[i], "="); strings.ToLower(strings.TrimSpace(name)) {
			case "desc":
				read.Description = short(unquote(value))
			case "dur":
				if read.MS, _ = strconv.ParseFloat(unquote(value), 64); !isDuration(read.MS) {
					read.MS = 0
				}
			}
		}
		all = append(all, read)
	}
	return all
}

func isDuration(ms float64) bool { return ms >= 0 && ms <= 3_600_000 }

func short(text string) string {
	return fmt.Sprintf("%.*s", maxTimingText, strings.ToValidUTF8(text, "?"))
}

// split cuts at a separator that is not within quotes. It returns at least one part.
func split(text string, separator byte) (parts []string) {
	start, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch {
		case quoted && text[i] == '\\':
			i++
		case text[i] == '"':
			quoted = !quoted
		case !quoted && text[i] == separator:
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

func unquote(value string) string {
	inner, quoted := strings.CutPrefix(strings.TrimSpace(value), `"`)
	if !quoted {
		return inner
	}
	var plain []byte
	for i := 0; i < len(inner) && inner[i] != '"'; i++ {
		if inner[i] == '\\' && i+1 < len(inner) {
			i++
		}
		plain = append(plain, inner[i])
	}
	return string(plain)
}
