package eventbus_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
)

func TestSubscribersGetOnlyTheirTypeAndLateOnesWaitForTheCommit(t *testing.T) {
	var commit []func(context.Context)
	bus := eventbus.New[any](func(_ context.Context, fn func(context.Context)) { commit = append(commit, fn) })
	var heard []string
	eventbus.InTransaction(bus, func(_ context.Context, word string) error {
		heard = append(heard, "during "+word)
		return nil
	})
	eventbus.AfterCommit(bus, func(_ context.Context, word string) { heard = append(heard, "after "+word) })

	for _, event := range []any{"a", 7, "b"} {
		if err := bus.Emit(t.Context(), event); err != nil {
			t.Fatal(err)
		}
	}
	for _, fn := range commit {
		fn(t.Context())
	}

	if want := []string{"during a", "during b", "after a", "after b"}; !slices.Equal(heard, want) {
		t.Errorf("heard %q, want %q", heard, want)
	}
}

func TestAFailingSubscriberFailsTheEmit(t *testing.T) {
	bus := eventbus.New[any](func(context.Context, func(context.Context)) { t.Error("a failed event was kept for the commit") })
	full := errors.New("disk full")
	eventbus.InTransaction(bus, func(context.Context, any) error { return full })
	eventbus.AfterCommit(bus, func(context.Context, any) {})

	if err := bus.Emit(t.Context(), "a"); !errors.Is(err, full) {
		t.Errorf("Emit returned %v, want %v", err, full)
	}
}
