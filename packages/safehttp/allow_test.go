package safehttp

import (
	"slices"
	"strings"
	"testing"
)

func TestAnAllowListIsReadAsPeopleWriteIt(t *testing.T) {
	got, err := ParseAllow(" Files.Internal:8080,10.0.0.1:080 ,\r\n[FD00:0::1]:443,")
	if want := []string{"files.internal:8080", "10.0.0.1:80", "[fd00::1]:443"}; !slices.Equal(got, want) {
		t.Errorf("got %q: %v", got, err)
	}
	if got, err := ParseAllow(" "); got != nil || err != nil {
		t.Errorf("nothing gave %q: %v", got, err)
	}
}

func TestAnEntryThatCouldNeverMatchIsNamed(t *testing.T) {
	for entry := range strings.FieldsSeq("files :80 files:http files:0 files:65536 http://files:80 *.internal:80 10.0.0.0/8:80 me@files:80 fd00::1:80") {
		if _, err := ParseAllow("good:80," + entry); err == nil || !strings.Contains(err.Error(), `"`+entry+`"`) {
			t.Errorf("%s gave %v", entry, err)
		}
	}
}

func TestAnEntryAllowsOneHostOnOnePort(t *testing.T) {
	list := newAllowList([]string{"Files:80", "[fd00::1]:443", "malformed"})
	for pair, want := range map[string]bool{"FILES:80": true, "[fd00:0::1]:443": true, "files:81": false, "a.files:80": false, "malformed": false} {
		if list.has(pair) != want {
			t.Errorf("%s: want %v", pair, want)
		}
	}
}
