package email

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

func openRoute(drivers []Driver, rawURL string, options Options) (route, error) {
	target, err := parseURL(strings.TrimSpace(rawURL))
	if err != nil {
		return route{}, err
	}
	var known []string
	for _, driver := range slices.Backward(drivers) {
		if slices.Contains(driver.Schemes, target.Scheme) {
			sender, err := driver.Open(target, options)
			if err != nil {
				return route{}, fmt.Errorf("%s: %w", target.Scheme, err)
			}
			return route{scheme: target.Scheme, sender: sender}, nil
		}
		known = append(known, driver.Schemes...)
	}
	slices.Sort(known)
	schemes := strings.Join(slices.Compact(known), ", ")
	if !strings.Contains(rawURL, "://") {
		// What stands before a bare colon may be a key.
		return route{}, fmt.Errorf("the URL must start with the scheme of a driver: %s", schemes)
	}
	return route{}, fmt.Errorf("no driver has the scheme %q; there are: %s", target.Scheme, schemes)
}

// parseURL never passes on the parser's error, which quotes the URL. A bare / ? or #
// in a password ends the host early and leaves the @ further on, so that is refused too.
func parseURL(rawURL string) (*url.URL, error) {
	target, err := url.Parse(rawURL)
	if err == nil && !strings.Contains(rawURL, "#") && !strings.Contains(target.Path, "@") {
		firstOption, _, _ := strings.Cut(target.RawQuery, "=")
		if !strings.Contains(firstOption, "@") {
			return target, nil
		}
	}
	return nil, errors.New("the URL is malformed; check its port, and percent-encode the signs in a password or key " +
		"(/ is %2F, ? is %3F, # is %23, % is %25, a space is %20)")
}
