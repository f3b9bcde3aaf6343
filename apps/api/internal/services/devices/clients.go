package devices

import (
	"cmp"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	clientLabel       = "oauth client"
	maxClientName     = 100
	maxRedirects      = 10
	maxRedirectLength = 500
)

// NewClient is a program that says who it is (RFC 7591). Nobody vouches for it.
type NewClient struct {
	Name         string   `json:"client_name,omitempty"`
	RedirectURIs []string `json:"redirect_uris"`
}

// registration is sealed into a client's id, so a stranger's registering stores nothing.
type registration struct {
	Name string `json:"n"`
	// Redirects is digests, which keep the id short.
	Redirects []string `json:"r"`
}

// RegisterClient returns a client's id.
func (s *Service) RegisterClient(client NewClient) (string, error) {
	var issues contracts.Issues
	issues.CheckText("client_name", client.Name, maxClientName)
	if count := len(client.RedirectURIs); count == 0 || count > maxRedirects {
		return "", contracts.Invalid("redirect_uris", "must be 1 to %d addresses", maxRedirects)
	}
	for i, address := range client.RedirectURIs {
		if _, fit := parseRedirect(address); !fit {
			issues.Add(contracts.Path("redirect_uris", i), contracts.IssueInvalidFormat, "must be https, http on this machine, or an app's own scheme, with no fragment")
		}
	}
	if len(issues) > 0 {
		return "", issues.Err()
	}
	return s.Sessions.Box.Seal(clientLabel, registration{cmp.Or(strings.TrimSpace(client.Name), "An app"), contracts.Map(client.RedirectURIs, redirectDigest)})
}

func parseRedirect(text string) (*url.URL, bool) {
	address, err := url.Parse(text)
	if err != nil || len(text) > maxRedirectLength || strings.ContainsAny(text, `#\`) || address.User != nil || address.Opaque != "" {
		return nil, false
	}
	switch address.Scheme {
	case "https":
		return address, address.Hostname() != ""
	case "http":
		ip, _ := netip.ParseAddr(address.Hostname())
		return address, ip.IsLoopback() || address.Hostname() == "localhost"
	}
	return address, !slices.Contains([]string{"", "javascript", "vbscript", "data", "blob", "file", "ftp", "ws", "wss"}, address.Scheme)
}

// redirectDigest leaves out the port of a program on the user's machine, which takes whichever is free (RFC 8252).
func redirectDigest(text string) string {
	if address, fit := parseRedirect(text); fit && address.Scheme == "http" {
		address.Host = address.Hostname()
		text = address.String()
	}
	return secrets.Hash(text)[:32]
}
