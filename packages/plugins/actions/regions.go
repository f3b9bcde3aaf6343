package actions

import (
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// region is a code of ISO 3166: a country such as US, or a state such as US-MN. It is empty if unknown.
type region string

func (r region) country() region {
	country, _, _ := strings.Cut(string(r), "-")
	return region(country)
}

func (r region) isState() bool { return r != r.country() }

func (r region) isValid() bool {
	country, state, hasState := strings.Cut(string(r), "-")
	return len(country) == 2 && strings.Trim(country, capitals) == "" &&
		(!hasState || state != "" && len(state) <= 3 && strings.Trim(state, capitals+"0123456789") == "")
}

func (r region) check() error {
	return ensure(r.isValid(), "%.20q is no region. Write a country such as US, or a state such as US-MN, in capitals.", r)
}

// regionOf believes headers only from a trusted proxy.
func (s settings) regionOf(visitor plugin.Visitor) region {
	read := func(name string) region { return region(strings.ToUpper(strings.TrimSpace(visitor.Header.Get(name)))) }
	country := read(s.CountryHeader)
	// Cloudflare sends XX when it does not know.
	if !visitor.Proxied || !country.isValid() || country.isState() || country == "XX" {
		return ""
	}
	if state := country + "-" + read(s.RegionHeader); state.isValid() {
		return state
	}
	return country
}
