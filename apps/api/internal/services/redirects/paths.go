package redirects

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxPathBytes, maxParameters = 2000, 20

var (
	placeholder  = regexp.MustCompile(`\[(\.\.\.)?(\w+)\]`)
	wholeSegment = regexp.MustCompile(`^` + placeholder.String() + `$`)
)

// plain is the one spelling of a path: decoded, where that changes nothing of its shape.
func plain(target string) string {
	path, query, hasQuery := strings.Cut(target, "?")
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		text, err := url.PathUnescape(segment)
		if err == nil && utf8.ValidString(text) && !strings.ContainsAny(text, `/\?#%`) && !strings.ContainsFunc(text, unicode.IsControl) {
			segments[i] = text
		}
	}
	if path = slugs.Normalize(strings.Join(segments, "/")); hasQuery {
		return path + "?" + query
	}
	return path
}

// bare is a plain path without its query and its trailing slash.
func bare(target string) string {
	path, _, _ := strings.Cut(plain(strings.SplitN(target, "#", 2)[0]), "?")
	return "/" + strings.Trim(path, "/")
}

// spellings lists the sources that would match a target, the most exact first.
func spellings(target string) []string {
	exact, _, _ := strings.Cut(target, "#")
	all := []string{plain(exact)}
	// A source with one parameter also matches among others, such as those that trackers add.
	if path, query, has := strings.Cut(all[0], "?"); has {
		for _, pair := range strings.SplitN(query, "&", maxParameters) {
			all = append(all, path+"?"+pair)
		}
	}
	return append(all, bare(target), strings.TrimSuffix(bare(target), "/")+"/")
}

func checkPath(name, path string, issues *contracts.Issues) {
	if len(path) > maxPathBytes || !utf8.ValidString(path) || !contracts.IsLocalPath(path) || slices.Contains(strings.Split(bare(path), "/"), "..") {
		issues.Add(name, contracts.IssueInvalidFormat, "must be a path on the site that begins with one /, has no .. and is at most %d bytes long", maxPathBytes)
	}
}

// checkPattern returns the names that a source captures.
func checkPattern(source string, issues *contracts.Issues) (names []string) {
	segments := strings.Split(strings.Trim(source, "/"), "/")
	for i, segment := range segments {
		parts := wholeSegment.FindStringSubmatch(segment)
		switch {
		case parts == nil && placeholder.MatchString(segment):
			issues.Add("source", contracts.IssueInvalidFormat, "must have each [name] as a whole segment")
		case parts == nil:
		case parts[1] != "" && i < len(segments)-1, slices.Contains(names, parts[2]):
			issues.Add("source", contracts.IssueInvalidFormat, "must have each [name] once, and [...name] only at its end")
		default:
			names = append(names, parts[2])
		}
	}
	return names
}

// apply returns where a pattern sends a target.
func apply(r contracts.Redirect, target string) (destination string, matches bool) {
	split := func(path string) []string { return strings.FieldsFunc(path, func(r rune) bool { return r == '/' }) }
	// Captured text is escaped and has no empty segment, so it cannot turn a path into another site's address.
	wanted, given, captured := split(r.Source), split(bare(target)), map[string]string{}
	for _, segment := range wanted {
		parts, taken := wholeSegment.FindStringSubmatch(segment), 1
		if parts != nil && parts[1] != "" {
			taken = len(given)
		}
		if len(given) == 0 || parts == nil && given[0] != segment {
			return "", false
		}
		if parts != nil {
			captured[parts[2]] = strings.Join(contracts.Map(given[:taken], escape), "/")
		}
		given = given[taken:]
	}
	fill := func(text string, escapes ...string) string {
		return placeholder.ReplaceAllStringFunc(text, func(name string) string {
			return strings.NewReplacer(escapes...).Replace(captured[strings.Trim(name, "[.]")])
		})
	}
	path, _, _ := strings.Cut(r.Destination, "?")
	return fill(path) + fill(r.Destination[len(path):], "&", "%26", "+", "%2B", "=", "%3D"), len(given) == 0
}

func escape(segment string) string {
	if text, err := url.PathUnescape(segment); err == nil {
		segment = text
	}
	return url.PathEscape(segment)
}

// withQuery carries a request's query over to a destination, before any fragment.
func withQuery(destination, query string) string {
	if query == "" {
		return destination
	}
	address, fragment, hasFragment := strings.Cut(destination, "#")
	joint := "?"
	if strings.Contains(address, "?") {
		joint = "&"
	}
	if address += joint + query; hasFragment {
		return address + "#" + fragment
	}
	return address
}
