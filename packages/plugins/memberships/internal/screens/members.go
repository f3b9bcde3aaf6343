package screens

import (
	"cmp"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

func members(v visit) (blocks.Reply, error) {
	switch email := v.text(); v.ActionID {
	case openAction:
		return member(v, email)
	case "sync":
		if err := v.shop.SyncReader(email); err != nil {
			return blocks.Reply{}, err
		}
		return saying("Checked.")(member(v, email))
	case "signOut":
		if err := ledger.Erase(v.ctx, ledger.Sessions, plugin.Where{"email": email}); err != nil {
			return blocks.Reply{}, err
		}
		return saying("Signed out.")(member(v, email))
	default:
		return memberList(v)
	}
}

func memberList(v visit) (blocks.Reply, error) {
	query, searched := plugin.Query{OrderBy: []string{"-createdAt"}}, v.searched()
	if searched != "" {
		query = plugin.Query{Where: plugin.Where{"email": plugin.Range{StartsWith: searched}}}
	}
	readers, err := plugin.Find[ledger.Reader](v.ctx.Storage(ledger.Readers), v.paged(query))
	catalogue, catalogueErr := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	if err := cmp.Or(err, catalogueErr); err != nil {
		return blocks.Reply{}, err
	}
	var rows []row
	var options []plugin.Option
	for _, reader := range readers.Items {
		holdings, err := ledger.HoldingsOf(v.ctx, v.shop.Mode, reader.Email)
		if err != nil {
			return blocks.Reply{}, err
		}
		rows = append(rows, row{"email": reader.Email, "has": namesOf(catalogue, holdings.Products(v.ctx.Now())), "joined": reader.CreatedAt, "seen": reader.SignedInAt})
		options = append(options, plugin.Option{Value: reader.Email, Label: reader.Email})
	}
	columns := []blocks.Column{
		{Key: "email", Label: "Email"}, {Key: "has", Label: "Has"}, {Key: "joined", Label: "Joined", Format: "relative_time"}, {Key: "seen", Label: "Signed in", Format: "relative_time"},
	}
	return blocks.Show(
		blocks.Actions(append(picker("Open a member", options), searchBox("Find by email", searched))...),
		turning(table(columns, rows, "There are no members here."), searched, readers.Cursor),
	), nil
}

func member(v visit, email string) (blocks.Reply, error) {
	reader, err := load[ledger.Reader](v, ledger.Readers, email)
	holdings, holdingsErr := ledger.HoldingsOf(v.ctx, v.shop.Mode, email)
	catalogue, catalogueErr := ledger.CatalogueOf(v.ctx, v.shop.Mode)
	sessions, countErr := v.ctx.Storage(ledger.Sessions).Count(plugin.Where{"email": email, "expiresAt": plugin.Range{Gt: ledger.Now(v.ctx)}})
	var subscriptions []row
	for _, s := range holdings.Subscriptions {
		next := "Period ends " + stamp(s.PeriodEnd)
		if s.CancelAt != nil {
			next = "Cancelled from " + stamp(*s.CancelAt)
		}
		subscriptions = append(subscriptions, row{"products": namesOf(catalogue, s.Products), "status": spoken(s.Standing()), "next": next, "id": s.ID})
	}
	columns := []blocks.Column{{Key: "products", Label: "Product"}, {Key: "status", Label: "Status", Format: "badge"}, {Key: "next", Label: "Term"}, {Key: "id", Label: "At Stripe", Format: "code"}}
	return blocks.Show(
		back("All members"), blocks.Header(email),
		blocks.Fields(
			blocks.Fact{Label: "Has", Value: cmp.Or(namesOf(catalogue, holdings.Products(v.ctx.Now())), "Nothing")},
			blocks.Fact{Label: "Joined", Value: stamp(reader.CreatedAt)}, blocks.Fact{Label: "Sessions", Value: sessions},
		),
		blocks.Actions(blocks.Button("sync", "Check with Stripe").With("value", email), blocks.Button("signOut", "Sign out everywhere").With("value", email)),
		blocks.Header("Subscriptions"), table(columns, subscriptions, "None."),
		blocks.Header("Orders"), orderTable(holdings.Orders, "None."),
	), cmp.Or(err, holdingsErr, catalogueErr, countErr)
}
