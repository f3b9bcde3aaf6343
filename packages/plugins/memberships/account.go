package memberships

import (
	"cmp"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
)

// account is what a reader may know of their own.
type account struct {
	Email string `json:"email"`
	// Products is those that give access now.
	Products      []named        `json:"products"`
	Subscriptions []subscription `json:"subscriptions"`
	Orders        []order        `json:"orders"`
}

type named struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

type subscription struct {
	Products  []named    `json:"products"`
	Status    string     `json:"status"`
	PeriodEnd time.Time  `json:"periodEnd"`
	CancelAt  *time.Time `json:"cancelAt,omitempty"`
}

type order struct {
	Number    int64            `json:"number"`
	CreatedAt time.Time        `json:"createdAt"`
	Status    ledger.Status    `json:"status"`
	Items     []ledger.Item    `json:"items"`
	Total     int64            `json:"total"`
	Currency  string           `json:"currency"`
	Address   *ledger.Address  `json:"address,omitempty"`
	Tracking  *ledger.Tracking `json:"tracking,omitempty"`
}

func me(c call, _ struct{}) (account, error) {
	email, err := c.reader()
	if err != nil {
		return account{}, err
	}
	holdings, holdingsErr := ledger.HoldingsOf(c.ctx, c.shop.Mode, email)
	catalogue, catalogueErr := ledger.CatalogueOf(c.ctx, c.shop.Mode)
	own := account{email, namesOf(catalogue, holdings.Products(c.ctx.Now())), []subscription{}, []order{}}
	for _, s := range holdings.Subscriptions {
		own.Subscriptions = append(own.Subscriptions, subscription{namesOf(catalogue, s.Products), s.Standing(), s.PeriodEnd, s.CancelAt})
	}
	for _, o := range holdings.Orders {
		own.Orders = append(own.Orders, order{o.Number, o.CreatedAt, o.Status, o.Items, o.Total, o.Currency, o.Address, o.Tracking})
	}
	return own, cmp.Or(holdingsErr, catalogueErr)
}

func namesOf(catalogue ledger.Catalogue, ids []string) []named {
	all := make([]named, len(ids))
	for i, id := range ids {
		all[i] = named{id, catalogue.NameOf(id)}
	}
	return all
}
