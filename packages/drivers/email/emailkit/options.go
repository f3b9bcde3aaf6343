// Package emailkit does the chores that most email drivers share: reading a URL's
// options, calling an HTTP API, and keeping secrets out of errors.
package emailkit

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// Options returns the options in the query of a driver's URL. It refuses one
// that is not known, empty or repeated, and never quotes a value.
func Options(target *url.URL, known ...string) (map[string]string, error) {
	// A plus is more often part of an address or a path than a space.
	query, err := url.ParseQuery(strings.ReplaceAll(target.RawQuery, "+", "%2B"))
	if err != nil {
		return nil, errors.New("the options are malformed; write them as ?name=value&name=value")
	}
	options := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		switch values := query[name]; {
		case !slices.Contains(known, name):
			return nil, unknownOption(target, name, known)
		case len(values) > 1:
			return nil, fmt.Errorf("the option %s is given twice", name)
		case values[0] == "":
			return nil, fmt.Errorf("the option %s has no value", name)
		default:
			options[name] = values[0]
		}
	}
	return options, nil
}

func unknownOption(target *url.URL, name string, known []string) error {
	choices := "this driver has none"
	if len(known) > 0 {
		choices = "the options are " + strings.Join(known, ", ")
	}
	if strings.Contains(target.RawQuery, "@") {
		// The name may be a piece of a password that has a bare question mark.
		return fmt.Errorf("an option is unknown, or a ? in the password is not written as %%3F; %s", choices)
	}
	return fmt.Errorf("unknown option %q; %s", name, choices)
}

// BaseURL returns the option base_url if it is set, else the URL of the option region
// ("us" unless set) for a provider with an API in the US and one in the EU.
func BaseURL(options map[string]string, us, eu string) (string, error) {
	region := strings.ToLower(options["region"])
	switch {
	case options["base_url"] != "" && region != "":
		return "", errors.New("set either region or base_url, not both")
	case options["base_url"] != "":
		return options["base_url"], nil
	case region == "" || region == "us":
		return us, nil
	case region == "eu":
		return eu, nil
	}
	return "", errors.New("region must be us or eu")
}
