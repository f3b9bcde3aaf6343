package safehttp

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"
)

var hostName = regexp.MustCompile(`^[\w-]+(\.[\w-]+)*\.?$`)

// ParseAllow reads host:port pairs, separated by commas or spaces.
func ParseAllow(list string) ([]string, error) {
	var pairs []string
	for entry := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
		pair, ok := canonical(entry)
		if !ok {
			return nil, fmt.Errorf("%q is not host:port, such as files.internal:8080 or [fd00::1]:443", entry)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// canonical gives every spelling of a host and port one form. It resolves no name.
func canonical(hostPort string) (string, bool) {
	host, port, _ := net.SplitHostPort(hostPort) // both are empty if it fails
	number, err := strconv.ParseUint(port, 10, 16)
	if err != nil || number == 0 {
		return "", false
	}
	if address, err := netip.ParseAddr(host); err == nil {
		return netip.AddrPortFrom(address, uint16(number)).String(), true
	}
	return fmt.Sprintf("%s:%d", strings.ToLower(host), number), hostName.MatchString(host)
}

type allowList map[string]bool

func newAllowList(entries []string) allowList {
	list := allowList{}
	for _, entry := range entries {
		if pair, ok := canonical(entry); ok {
			list[pair] = true
		}
	}
	return list
}

func (l allowList) has(hostPort string) bool {
	pair, ok := canonical(hostPort)
	return ok && l[pair]
}
