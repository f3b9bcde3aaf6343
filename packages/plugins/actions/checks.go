package actions

import (
	"net/url"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxAddress = 2000

func isID(id string) bool {
	return id != "" && len(id) <= 64 && id[0] != '-' && strings.Trim(id, "abcdefghijklmnopqrstuvwxyz0123456789-") == ""
}

func checkID(label, id string) error {
	return ensure(isID(id), "%s must have up to 64 lower-case letters, digits and hyphens, such as save-the-park.", label)
}

func ensure(holds bool, format string, args ...any) error {
	if holds {
		return nil
	}
	return plugin.Invalid(format, args...)
}

func required(label, text string) error {
	return ensure(strings.TrimSpace(text) != "", "%s is required.", label)
}

func checkLine(label, text string, most int) error {
	if strings.ContainsAny(text, "\r\n") {
		return plugin.Invalid("%s must be one line.", label)
	}
	return checkText(label, text, most)
}

func checkText(label, text string, most int) error {
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }) {
		return plugin.Invalid("%s must have no control characters.", label)
	}
	return ensure(utf8.RuneCountInString(text) <= most, "%s must have at most %d characters.", label, most)
}

func hasScheme(address, scheme string) bool {
	parsed, err := url.Parse(address)
	return err == nil && len(address) <= maxAddress && parsed.Scheme == scheme && parsed.Hostname() != "" && parsed.User == nil
}

func checkLink(label, address string) error {
	return ensure(address == "" || hasScheme(address, "https") || hasScheme(address, "http"), "%s must be an address that starts with https:// or http://.", label)
}
