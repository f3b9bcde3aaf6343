package ai

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Open opens the model that a URL names, and contacts nobody. Of two drivers with one scheme, the later wins.
func Open(drivers []Driver, rawURL string) (*Client, error) {
	// The parser's error is dropped, since it quotes the URL.
	target, err := url.Parse(strings.TrimSpace(rawURL))
	if err != nil || strings.Contains(rawURL, "#") {
		return nil, errors.New("the URL is malformed; write it as DRIVER://KEY?model=MODEL")
	}
	var known []string
	for _, driver := range slices.Backward(drivers) {
		if slices.Contains(driver.Schemes, target.Scheme) {
			model, err := driver.Open(target)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", target.Scheme, err)
			}
			return &Client{model}, nil
		}
		known = append(known, driver.Schemes...)
	}
	slices.Sort(known)
	return nil, fmt.Errorf("the URL must start with the scheme of a driver: %s", strings.Join(slices.Compact(known), ", "))
}
