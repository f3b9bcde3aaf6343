package cursor_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/cursor"
)

func TestAPositionSurvivesExactly(t *testing.T) {
	for _, value := range []string{`null`, `9007199254740993`, `"東京"`, `true`} {
		text, err := cursor.Encode("rank", cursor.Position{Value: json.RawMessage(value), ID: "x"})
		if err != nil {
			t.Fatal(err)
		}
		got, err := cursor.Decode("rank", text)
		if err != nil || string(got.Value) != value || got.ID != "x" {
			t.Errorf("%s came back as %s, %q, %v", value, got.Value, got.ID, err)
		}
	}
}

func TestDamageAndOtherOrderingsAreRefused(t *testing.T) {
	text, err := cursor.Encode("rank", cursor.Position{Value: json.RawMessage(`12`), ID: "x"})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := cursor.Decode("title", text); !errors.Is(err, cursor.ErrInvalid) {
		t.Errorf("another ordering: got %v", err)
	}
	for i := range text {
		for _, damaged := range []string{text[:i], text[:i] + "_" + text[i+1:]} {
			if _, err := cursor.Decode("rank", damaged); damaged != text && !errors.Is(err, cursor.ErrInvalid) {
				t.Errorf("%q: got %v", damaged, err)
			}
		}
	}
}
