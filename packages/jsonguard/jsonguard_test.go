package jsonguard_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
)

func TestSoundJSONPassesUnchanged(t *testing.T) {
	for _, text := range []string{
		`{"a":"\ud83d\ude00 \\u0000 \" ] { \ufffd �"}`, `[[[1]]]`, `"x"`, "{\r\n\t\"a\": 1e999}\r\n",
	} {
		for _, prefix := range []string{"", "\ufeff"} {
			if got, err := jsonguard.Clean([]byte(prefix+text), 3); err != nil || string(got) != text {
				t.Errorf("%q: got %q, %v", prefix+text, got, err)
			}
		}
	}
}

func TestARefusalSaysWhereAndWhy(t *testing.T) {
	for _, c := range []struct {
		text  string
		fault jsonguard.Fault
		want  string
	}{
		{`{"a":1,"b":["x","y\u0000"]}`, jsonguard.BadText, "b.1 contains the NUL character"},
		{"{\"a\":\"\x00\"}", jsonguard.BadText, "a contains the NUL character"},
		{`{"ke\u0000y":1}`, jsonguard.BadText, "ke contains the NUL character"},
		{"{\"a\":{\"z\":{}},\"b\":\"caf\xe9\"}", jsonguard.BadText, "b is not valid UTF-8"},
		{`{"a":"\ud83d"}`, jsonguard.BadText, "a contains half of a surrogate pair"},
		{`{"a":"\ude00\ud83d"}`, jsonguard.BadText, "a contains half of a surrogate pair"},
		{`{"a":[0,[[]]]}`, jsonguard.TooDeep, "a.1.0 is nested more than 3 levels deep"},
		{"{\n  \"a\": 1,\n}", jsonguard.Syntax, "not valid JSON at line 3, column 1"},
		{`{"a":"\`, jsonguard.Syntax, "not valid JSON"},
		{``, jsonguard.Syntax, "not valid JSON"},
	} {
		_, err := jsonguard.Clean([]byte(c.text), 3)
		var refusal *jsonguard.Error
		if !errors.As(err, &refusal) || refusal.Fault != c.fault || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func FuzzWhatPassesIsStorable(f *testing.F) {
	for _, seed := range []string{`"\ud83d\ude00"`, `"\u0000"`, `{"a":[1,"\\"]}`, `"\ud83d\u`, `]]`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		clean, err := jsonguard.Clean(text, 10)
		if err != nil {
			return
		}
		var decoded string
		_ = json.Unmarshal(clean, &decoded)
		if !json.Valid(clean) || !utf8.Valid(clean) || strings.Contains(decoded, "\x00") {
			t.Errorf("%q passed", text)
		}
	})
}
