package storage

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Open opens the store that a URL names. Of two drivers with one scheme, the later wins.
func Open(drivers []Driver, rawURL string, options Options) (Store, error) {
	// The parser's error is dropped, since it quotes the URL. A bare / ? or # in a
	// secret ends the host early, and a driver might quote what comes after it.
	target, err := url.Parse(strings.TrimSpace(rawURL))
	if err != nil || strings.Contains(rawURL, "#") || target.Host != "" && strings.Contains(target.Path+target.RawQuery, "@") {
		return nil, errors.New("the URL is malformed; percent-encode the signs in a secret (/ is %2F, ? is %3F, # is %23, % is %25)")
	}
	var known []string
	for _, driver := range slices.Backward(drivers) {
		if slices.Contains(driver.Schemes, target.Scheme) {
			return driver.Open(target, options)
		}
		known = append(known, driver.Schemes...)
	}
	slices.Sort(known)
	return nil, fmt.Errorf("the URL must start with the scheme of a driver: %s", strings.Join(slices.Compact(known), ", "))
}
