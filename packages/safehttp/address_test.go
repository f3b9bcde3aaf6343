package safehttp

import (
	"net/netip"
	"strings"
	"testing"
)

func TestWhichAddressesArePublic(t *testing.T) {
	for kind, addresses := range map[string]struct{ refused, public string }{
		"private":       {"10.0.0.1 172.16.0.1 172.31.255.255 192.168.0.1 fc00::1 fd00::1 fec0::1", "11.0.0.1 172.15.255.255 172.32.0.1 2606:4700::1"},
		"loopback":      {"127.0.0.1 127.255.255.254 ::1", "128.0.0.1"},
		"link-local":    {"169.254.0.1 169.254.255.254 fe80::1", "169.255.0.1"},
		"CGNAT":         {"100.64.0.0 100.127.255.255", "100.63.255.255 100.128.0.0"},
		"multicast":     {"224.0.0.1 239.255.255.255 ff02::1 ff0e::1", "223.255.255.254"},
		"unspecified":   {"0.0.0.0 0.1.2.3 ::", "1.0.0.1"},
		"reserved":      {"192.0.0.8 192.88.99.1 198.18.0.1 198.19.255.255 240.0.0.1 255.255.255.255 100::1 5f00::1", "198.20.0.1"},
		"documentation": {"192.0.2.1 198.51.100.1 203.0.113.1 2001:db8::1 3fff::1", "203.0.114.1"},
		"IPv4-mapped":   {"::ffff:127.0.0.1 ::ffff:10.0.0.1 ::ffff:100.64.0.1 ::127.0.0.1 ::ffff:0:a00:1", "::ffff:1.1.1.1"},
		"NAT64":         {"64:ff9b::10.0.0.1 64:ff9b::127.0.0.1 64:ff9b::100.64.0.1 64:ff9b:1::1.1.1.1", "64:ff9b::1.1.1.1"},
		"6to4, Teredo":  {"2002:7f00:1:: 2002:101:101:: 2001::1", "2003::1 2001:200::1"},
		"zones":         {"fe80::1%eth0 2606:4700::1%eth0 ::ffff:1.1.1.1%eth0", ""},
	} {
		for want, list := range map[bool]string{false: addresses.refused, true: addresses.public} {
			for address := range strings.FieldsSeq(list) {
				if got := isPublic(netip.MustParseAddr(address)); got != want {
					t.Errorf("%s: isPublic(%s) = %v", kind, address, got)
				}
			}
		}
	}
}
