package fieldtypes

import (
	"encoding/json"
	"net/url"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func urlType() Type {
	t := stringType()
	t.Name, t.Kind, t.parse = "url", "url", parseURL
	return t
}

func parseURL(v value) json.RawMessage {
	text, ok := decode[string](v, "a string")
	if !ok {
		return nil
	}
	if !IsLink(text) {
		return v.refuse(contracts.IssueInvalidFormat, "must be an http, https, mailto or tel address, or a path that begins with /")
	}
	v.checkString(text)
	return contracts.JSONString(text)
}

// IsLink reports whether text is safe as an href: a web, mailto or tel address, or a local path.
func IsLink(text string) bool {
	if strings.HasPrefix(text, "/") || strings.ContainsFunc(text, unicode.IsControl) {
		return contracts.IsLocalPath(text)
	}
	scheme, rest, _ := strings.Cut(text, ":")
	if scheme = strings.ToLower(scheme); scheme == "mailto" || scheme == "tel" {
		return rest != ""
	}
	return IsWebAddress(text)
}

// IsWebAddress reports whether text is an absolute http or https URL.
func IsWebAddress(text string) bool {
	// Browsers take a bare percent sign, and Go does not.
	parsed, err := url.Parse(strings.ReplaceAll(text, "%", "%25"))
	return err == nil && (parsed.Scheme == "http" || parsed.Scheme == "https") && parsed.Hostname() != ""
}
