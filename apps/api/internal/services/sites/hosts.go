package sites

import (
	"fmt"
	"net"
	"regexp"
	"strings"

	"golang.org/x/net/idna"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxHosts      = 100
	maxHostLength = 253
)

var hostPattern = regexp.MustCompile(`^[a-z0-9_-]+(\.[a-z0-9_-]+)*$`)

// normalizeHost spells a host as it is stored: lower case, ASCII, with no port.
// It returns "" for what is no host name.
func normalizeHost(host string) string {
	if name, port, err := net.SplitHostPort(host); err == nil && strings.Trim(port, "0123456789") == "" {
		host = name
	}
	host, err := idna.Punycode.ToASCII(strings.ToLower(strings.TrimSuffix(strings.TrimSpace(host), ".")))
	if err != nil || len(host) > maxHostLength || !hostPattern.MatchString(host) {
		return ""
	}
	return host
}

func parseHosts(given []string, issues *contracts.Issues) []string {
	if len(given) > maxHosts {
		issues.Add("hosts", contracts.IssueTooBig, "must have at most %d items", maxHosts)
		return nil
	}
	hosts := make([]string, len(given))
	for i, host := range given {
		if hosts[i] = normalizeHost(host); hosts[i] == "" {
			issues.Add(fmt.Sprint("hosts.", i), contracts.IssueInvalidFormat, "must be a host name, such as blog.example.com")
		}
	}
	return contracts.Distinct(hosts)
}
