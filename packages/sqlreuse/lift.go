package sqlreuse

import (
	"database/sql/driver"
	"slices"
	"strings"
)

// maxLifted keeps out statements with long lists, which seldom come again.
const maxLifted = 64

// lift puts a ? in the place of each text in a statement. It reports false for all that it is not sure of:
// anything but one SELECT, INSERT, UPDATE or DELETE, and any with comments, blobs or parameters of its own.
func lift(query string, kept []string) (shape string, texts []driver.NamedValue, ok bool) {
	verb, _, _ := strings.Cut(strings.TrimSpace(query), " ")
	if verb != "SELECT" && verb != "INSERT" && verb != "UPDATE" && verb != "DELETE" {
		return "", nil, false
	}
	var out strings.Builder
	out.Grow(min(len(query), 1024))
	for {
		at := strings.IndexAny(query, "'\"`[?$:@;-/")
		if at < 0 {
			out.WriteString(query)
			return out.String(), texts, len(texts) <= maxLifted
		}
		end := at + 1
		switch mark := query[at]; {
		case mark == '\'' || mark == '"':
			if end = endOfQuoted(query, at); end < 0 || at > 0 && query[at-1]|0x20 == 'x' {
				return "", nil, false
			}
		case mark != '-' && mark != '/', strings.HasPrefix(query[at:], "--"), strings.HasPrefix(query[at:], "/*"):
			return "", nil, false
		}
		if text := query[at:end]; text[0] != '\'' || slices.Contains(kept, text[1:len(text)-1]) {
			out.WriteString(query[:end])
		} else {
			out.WriteString(query[:at])
			out.WriteByte('?')
			texts = append(texts, driver.NamedValue{Ordinal: len(texts) + 1, Value: strings.ReplaceAll(text[1:len(text)-1], "''", "'")})
		}
		query = query[end:]
	}
}

// endOfQuoted is the index after the closing quote, where a doubled one does not close.
func endOfQuoted(query string, start int) int {
	for end := start + 1; ; end++ {
		length := strings.IndexByte(query[end:], query[start])
		if length < 0 {
			return -1
		}
		if end += length + 1; end == len(query) || query[end] != query[start] {
			return end
		}
	}
}
