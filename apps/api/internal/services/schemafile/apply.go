package schemafile

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Step is one difference between a site and a file.
type Step struct {
	// Action is create, rename, change or delete, or keep for what only the site has and cannot lose.
	Action    string `json:"action"`
	Kind      string `json:"kind"`
	Name      string `json:"name"`
	Detail    string `json:"detail,omitempty"`
	LosesData bool   `json:"losesData"`
}

func (s Step) String() string {
	line := strings.TrimSuffix(fmt.Sprintf("%s %s %s: %s", s.Action, s.Kind, s.Name, s.Detail), ": ")
	if s.LosesData {
		line += " (loses data)"
	}
	return line
}

// Options says how far Apply may go.
type Options struct {
	DryRun, AllowDataLoss bool
}

// applier keeps its first failure, and does nothing after it.
type applier struct {
	*Service
	wanted
	who   contracts.Actor
	steps []Step
	err   error
}

var errUndone = errors.New("undone")

// Apply makes a site's schema that of a file, in one transaction. A dry run does it all and takes it back, so it is refused as the real one would be.
func (s *Service) Apply(ctx context.Context, who contracts.Actor, source io.Reader, options Options) ([]Step, error) {
	w, err := parse(source)
	if err != nil {
		return nil, err
	}
	a := &applier{Service: s, wanted: w, who: who, steps: []Step{}}
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		for _, stage := range []func(context.Context){a.setBlockTypes, a.rename, a.remove, a.addCollections, a.setRelations, a.setFields, a.setCollections} {
			stage(ctx)
		}
		losses := contracts.Where(a.steps, func(step Step) bool { return step.LosesData })
		switch {
		case a.err != nil:
			return a.err
		case options.DryRun:
			return errUndone
		case len(losses) > 0 && !options.AllowDataLoss:
			return contracts.CollectionHasContent.Errorf("Nothing was changed, since these steps need --allow-data-loss. For a rename, give the new one \"renamedFrom\".\n%s",
				strings.Join(contracts.Map(losses, Step.String), "\n")).With(map[string][]Step{"steps": losses})
		}
		return nil
	})
	if errors.Is(err, errUndone) {
		err = nil
	}
	return a.steps, err
}

func (a *applier) do(step Step, change func() error) {
	if a.err != nil {
		return
	}
	a.steps, a.err = append(a.steps, step), change()
	if refusal, refused := contracts.AsRefusal(a.err); refused {
		a.err = refusal.Code.Errorf("cannot %s %s %s: %s", step.Action, step.Kind, contracts.Excerpt(step.Name), refusal.Message).With(refusal.Details)
	}
}

// change makes one, and takes it back if it comes to nothing. Only the service knows what its input comes to.
func (a *applier) change(ctx context.Context, kind, name string, before json.RawMessage, update func(context.Context) (after json.RawMessage, err error)) {
	var detail string
	a.do(Step{Action: "change", Kind: kind, Name: name}, func() error {
		return a.Try(ctx, func(ctx context.Context) error {
			after, err := update(ctx)
			if detail = differences(before, after); err == nil && detail == "" {
				return errUndone
			}
			return err
		})
	})
	if errors.Is(a.err, errUndone) {
		a.steps, a.err = a.steps[:len(a.steps)-1], nil
	} else if a.err == nil {
		a.steps[len(a.steps)-1].Detail = detail
	}
}

func differences(before, after json.RawMessage) string {
	was, is, all := contracts.Data{}, contracts.Data{}, contracts.Data{}
	_, _ = json.Unmarshal(before, &was), json.Unmarshal(after, &is) // after a refusal there is nothing to tell
	maps.Copy(all, was)
	maps.Copy(all, is)
	var changed []string
	for _, key := range slices.Sorted(maps.Keys(all)) {
		if string(was[key]) != string(is[key]) {
			changed = append(changed, fmt.Sprintf("%s %s → %s", key, contracts.Excerpt(cmp.Or(string(was[key]), "default")), contracts.Excerpt(cmp.Or(string(is[key]), "default"))))
		}
	}
	return strings.Join(changed, ", ")
}

// schema is the site's, as the steps so far have left it.
func (a *applier) schema(ctx context.Context) (current contracts.Schema) {
	if a.err == nil {
		current, a.err = a.Schema.Catalog.Schema(ctx, contracts.SiteRef{ID: a.who.SiteID})
	}
	return current
}

func (a *applier) collection(ctx context.Context, slug string) (contracts.Collection, bool) {
	c, missing := a.schema(ctx).Collection(slug)
	return c, missing == nil
}
