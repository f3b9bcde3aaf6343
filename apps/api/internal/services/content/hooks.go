package content

import (
	"context"
	"errors"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Hooks is what plugins do before a change.
type Hooks interface {
	// Wants reports whether a hook is to be called for something that an actor does.
	Wants(ctx context.Context, plugins *contracts.Plugins, who contracts.Actor, hook string) (bool, error)
	// AroundSave calls save with the values that plugins answer, and again with those that were sent if theirs are not valid.
	AroundSave(ctx context.Context, c contracts.Collection, who contracts.Actor, id string, data contracts.Data, save func(contracts.Data) error) error
	BeforeDelete(ctx context.Context, c contracts.Collection, who contracts.Actor, id string, permanent bool) error
}

// asker is called by a write once it knows that it is allowed, and before it changes anything.
type asker func(context.Context, *target) error

func askNobody(context.Context, *target) error { return nil }

// attempt runs write, unless a hook is to be called first: then it returns what write was about to change.
// A write that is part of a larger transaction, as an import's are, calls no such hook.
func (s *Service) attempt(ctx context.Context, hook string, write func(asker) error) (waiting *target, err error) {
	if s.Within(ctx) {
		return nil, write(askNobody)
	}
	err = write(func(ctx context.Context, t *target) error {
		if wanted, err := s.Hooks.Wants(ctx, t.collection.Plugins, t.who, hook); !wanted {
			return err
		}
		waiting = t
		return contracts.ErrAskPlugins
	})
	if errors.Is(err, contracts.ErrAskPlugins) {
		return waiting, nil
	}
	return nil, err
}

func (s *Service) saving(ctx context.Context, data contracts.Data, isNew bool, write func(context.Context, asker, contracts.Data) error) error {
	if data == nil && !isNew {
		return write(ctx, askNobody, nil)
	}
	t, err := s.attempt(ctx, plugin.BeforeSave.Name, func(ask asker) error { return write(ctx, ask, data) })
	if t == nil {
		return err
	}
	// The client may give up while a plugin takes its time. What it sent is saved all the same.
	id, ctx := map[bool]string{false: t.ID}[isNew], context.WithoutCancel(ctx)
	return s.Hooks.AroundSave(ctx, t.collection, t.who, id, data, func(data contracts.Data) error { return write(ctx, askNobody, data) })
}

func (s *Service) deleting(ctx context.Context, permanent bool, write func(asker) (string, error)) (id string, err error) {
	t, err := s.attempt(ctx, plugin.BeforeDelete.Name, func(ask asker) (err error) {
		id, err = write(ask)
		return err
	})
	if t == nil {
		return id, err
	}
	if err := s.Hooks.BeforeDelete(ctx, t.collection, t.who, t.ID, permanent); err != nil {
		return "", err
	}
	return write(askNobody)
}
