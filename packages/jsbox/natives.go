package jsbox

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"strconv"

	whatwg "github.com/nlnwa/whatwg-url/url"
	"golang.org/x/text/encoding/htmlindex"
)

// native is the guest's one way into Go: the name of an operation and up to four texts, for a text. Bytes go as base64.
func (l *loop) native(given []any) (any, error) {
	var args [5]string
	for i := range min(len(given), len(args)) {
		args[i], _ = given[i].(string)
	}
	number := func(i int) int {
		n, _ := strconv.Atoi(args[i]) // anything else names nothing
		return n
	}
	switch args[0] {
	case "ask":
		return "", l.ask(number(1), number(2), args[3], args[4])
	case "abort":
		if l.calls[number(1)] == nil {
			return "", nil
		}
		return "", l.send(message{Kind: kindAbort, Call: number(1), Ask: number(2)}, nil)
	case "log":
		return "", l.log(number(1), args[2], args[3])
	case "return":
		l.settle(number(1), message{Data: json.RawMessage(args[2])})
		return "", nil
	case "throw":
		result := message{Thrown: new(thrown)}
		err := json.Unmarshal([]byte(args[2]), result.Thrown)
		l.settle(number(1), result)
		return "", err
	case "setTimer":
		return "", l.setTimer(number(1), number(2), timer{call: l.current, arrival: l.arrivals})
	case "repeatTimer":
		return "", l.setTimer(number(1), number(2), l.fired)
	case "clearTimer":
		delete(l.timers, number(1))
		return "", nil
	case "maxInFlight":
		return strconv.Itoa(maxInFlight), nil
	case "url":
		return parseURL(args[1], args[2], args[3])
	case "encode":
		return base64.StdEncoding.EncodeToString([]byte(args[1])), nil
	case "decode":
		return decodeText(args[1], args[2])
	case "encoding":
		encoding, err := htmlindex.Get(args[1])
		if err != nil {
			return "", nil
		}
		return htmlindex.Name(encoding)
	case "random":
		random := make([]byte, min(max(number(1), 0), 1<<16))
		_, _ = rand.Read(random) // it never fails
		return base64.StdEncoding.EncodeToString(random), nil
	case "digest", "hmac":
		return sum(args[0] == "hmac", args[1], args[2], args[3])
	default:
		return nil, fmt.Errorf("no operation %q", args[0])
	}
}

// parseURL returns the parts of a URL as JSON, or null. First it sets one part, or with "base" resolves against the value.
func parseURL(address, part, value string) (string, error) {
	parsed, err := whatwg.Parse(address)
	if part == "base" {
		if parsed, err = whatwg.Parse(value); err == nil {
			parsed, err = parsed.Parse(address)
		}
	}
	if err != nil {
		return "null", nil
	}
	if set := map[string]func(string){
		"protocol": parsed.SetProtocol, "username": parsed.SetUsername, "password": parsed.SetPassword, "host": parsed.SetHost,
		"hostname": parsed.SetHostname, "port": parsed.SetPort, "pathname": parsed.SetPathname, "search": parsed.SetSearch, "hash": parsed.SetHash,
	}[part]; set != nil {
		set(value)
	}
	encoded, err := json.Marshal(map[string]string{
		"href": parsed.Href(false), "protocol": parsed.Protocol(), "username": parsed.Username(), "password": parsed.Password(), "host": parsed.Host(),
		"hostname": parsed.Hostname(), "port": parsed.Port(), "pathname": parsed.Pathname(), "search": parsed.Search(), "hash": parsed.Hash(),
	})
	return string(encoded), err
}

func decodeText(label, encoded string) (string, error) {
	content, badBytes := base64.StdEncoding.DecodeString(encoded)
	encoding, err := htmlindex.Get(label)
	if err := errors.Join(badBytes, err); err != nil {
		return "", err
	}
	return encoding.NewDecoder().String(string(content))
}

func sum(keyed bool, algorithm, encoded, encodedKey string) (string, error) {
	newHash := map[string]func() hash.Hash{"SHA-1": sha1.New, "SHA-256": sha256.New, "SHA-384": sha512.New384, "SHA-512": sha512.New}[algorithm]
	if newHash == nil {
		return "", fmt.Errorf("there is no hash %.20q", algorithm)
	}
	content, badContent := base64.StdEncoding.DecodeString(encoded)
	key, badKey := base64.StdEncoding.DecodeString(encodedKey)
	h := newHash()
	if keyed {
		h = hmac.New(newHash, key)
	}
	h.Write(content)
	return base64.StdEncoding.EncodeToString(h.Sum(nil)), errors.Join(badContent, badKey)
}
