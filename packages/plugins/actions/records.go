package actions

import (
	"crypto/rand"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// identity is what every record that is edited has.
type identity struct {
	ID string `json:"id"`
	// Revision changes with each save. A save names the one that it replaces, or none to create the record.
	Revision string `json:"revision,omitempty"`
}

// succeeding returns the identity that a save stores over current, which is zero if there is no record.
func (i identity) succeeding(current identity, noun string) (identity, error) {
	switch {
	case i.Revision == current.Revision:
		return identity{i.ID, rand.Text()}, nil
	case i.Revision == "":
		return i, conflict("There is already a %s with the id %s.", noun, i.ID)
	case current.Revision == "":
		return i, conflict("This %s was deleted after you opened it, so nothing was saved.", noun)
	default:
		return i, conflict("This %s changed after you opened it, so nothing was saved. Copy what you typed, and open it again.", noun)
	}
}

func conflict(format string, args ...any) error {
	return plugin.Refuse(format, args...).WithCode(http.StatusConflict, "CONFLICT")
}

func missing(noun, id string) error { return plugin.NotFound("There is no %s %.64q.", noun, id) }

func load[T any](ctx *plugin.Context, collection, noun, id string) (record T, _ error) {
	if !isID(id) {
		return record, missing(noun, id)
	}
	found, err := ctx.Storage(collection).Get(id, &record)
	if err == nil && !found {
		err = missing(noun, id)
	}
	return record, err
}

func loadAll[T any](ctx *plugin.Context, collection string, where plugin.Where) ([]T, error) {
	all := []T{}
	for record, err := range plugin.Every[T](ctx.Storage(collection), plugin.Query{Where: where, Limit: 100}) {
		if err != nil {
			return nil, err
		}
		all = append(all, record)
	}
	return all, nil
}

// checkRoom refuses one more record once there are the most.
func checkRoom(ctx *plugin.Context, collection string, where plugin.Where, most int, holder string) error {
	count, err := ctx.Storage(collection).Count(where)
	if err == nil && count >= most {
		return plugin.Invalid("A %s has at most %d %s.", holder, most, collection)
	}
	return err
}
