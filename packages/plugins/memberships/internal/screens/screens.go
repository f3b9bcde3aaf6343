// Package screens is the plugin's places in the admin.
package screens

import (
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/billing"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

const rowsOnAPage = 25

// Actions that several pages have.
const (
	turnAction   = "turn"
	openAction   = "open"
	searchAction = "search"
	backAction   = "back"
)

// Pages declares those in the navigation.
func Pages() []plugin.View {
	return []plugin.View{
		{ID: "/stripe", Title: "Stripe"}, {ID: "/products", Title: "Products"}, {ID: "/restrictions", Title: "Restrictions"},
		{ID: "/members", Title: "Members"}, {ID: "/orders", Title: "Orders"}, {ID: "/payments", Title: "Payments"},
	}
}

// Panels declares the one beside the editor.
func Panels() []plugin.View {
	return []plugin.View{{ID: "access", Title: "Who may read", Route: "panel"}}
}

// Routes fills them. The panel has its own, so that an editor reaches no money and no reader.
func Routes() []plugin.Route {
	return []plugin.Route{blocks.Route(serve(page)), plugin.Post("panel", serve(panel)).WithPermission("content:publish_any")}
}

// visit is one interaction with a view.
type visit struct {
	blocks.Interaction
	ctx  *plugin.Context
	shop billing.Shop
}

// serve refuses with Stripe's words, which leaves a form as it was typed.
func serve(view func(visit) (blocks.Reply, error)) func(*plugin.Context, plugin.Request, blocks.Interaction) (blocks.Reply, error) {
	return func(ctx *plugin.Context, _ plugin.Request, in blocks.Interaction) (reply blocks.Reply, _ error) {
		shop, err := billing.Open(ctx)
		if err == nil {
			reply, err = view(visit{in, ctx, shop})
		}
		if _, failed := errors.AsType[*billing.Failure](err); failed || errors.Is(err, plugin.ErrInvalid) {
			err = plugin.Refuse("%v", err)
		}
		return reply, err
	}
}

func page(v visit) (blocks.Reply, error) {
	switch v.Page {
	case "/stripe":
		return setUp(v)
	case "/restrictions":
		return restrictions(v)
	case "/members":
		return members(v)
	}
	view, exists := map[string]func(visit) (blocks.Reply, error){"/products": products, "/orders": orders, "/payments": payments}[v.Page]
	if !exists {
		return blocks.Reply{}, plugin.NotFound("There is no page %.80q.", v.Page)
	}
	if !v.shop.Connected() {
		return blocks.Show(blocks.Empty("Stripe is not connected", "Connect it on the Stripe page.")), nil
	}
	reply, err := view(v)
	if v.shop.Mode == ledger.Test {
		reply.Blocks = append(reply.Blocks, blocks.Context("This is Stripe's test mode. No money moves."))
	}
	return reply, err
}

// text is the value of a button or of an input outside a form.
func (v visit) text() (text string) {
	_ = json.Unmarshal(v.Value, &text) // anything else is no text
	return strings.TrimSpace(text)
}

func (v visit) field(name string) string { return strings.TrimSpace(v.Values.Text(name)) }

// paged gives a query the page that a table asks for.
func (v visit) paged(query plugin.Query) plugin.Query {
	if v.ActionID == turnAction {
		query.Cursor = v.Cursor()
	}
	query.Limit = rowsOnAPage
	return query
}

// searched is what the search box holds. A table carries it in its id, so that it outlasts a turn of the page.
func (v visit) searched() string {
	switch v.ActionID {
	case searchAction:
		return strings.ToLower(v.text())
	case turnAction:
		return v.BlockID
	default:
		return ""
	}
}

// load returns a record that must exist.
func load[T any](v visit, collection, id string) (T, error) {
	record, err := ledger.Get[T](v.ctx, collection, id)
	if record == nil {
		if err == nil {
			err = plugin.NotFound("That is no longer there.")
		}
		return *new(T), err
	}
	return *record, nil
}

// saying adds a toast to what a view returns.
func saying(message string) func(blocks.Reply, error) (blocks.Reply, error) {
	return func(reply blocks.Reply, err error) (blocks.Reply, error) { return reply.Saying(message), err }
}

type row = map[string]any

func table(columns []blocks.Column, rows []row, whenEmpty string) blocks.Block {
	return blocks.Table(columns, rows).With("empty_text", whenEmpty)
}

func turning(t blocks.Block, searched, cursor string) blocks.Block {
	return t.With("page_action_id", turnAction).With("block_id", searched).With("next_cursor", cursor)
}

func searchBox(label, searched string) blocks.Block {
	return blocks.Input("text_input", searchAction, label).With("initial_value", searched)
}

// picker opens one of a table's rows.
func picker(label string, options []plugin.Option) []blocks.Block {
	if len(options) == 0 {
		return nil
	}
	return []blocks.Block{blocks.Choice("select", openAction, label, options...)}
}

func back(label string) blocks.Block { return blocks.Actions(blocks.Button(backAction, label)) }

func spoken[S ~string](status S) string {
	words := strings.ReplaceAll(string(status), "_", " ")
	if words == "" {
		return ""
	}
	return strings.ToUpper(words[:1]) + words[1:]
}

func stamp(at time.Time) string { return at.Format("2 Jan 2006, 15:04 UTC") }

func namesOf(catalogue ledger.Catalogue, ids []string) string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = catalogue.NameOf(id)
	}
	return strings.Join(names, ", ")
}
