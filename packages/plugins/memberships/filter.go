package memberships

import (
	"cmp"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/ledger"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships/internal/teaser"
)

// access is the note on a restricted entry.
type access struct {
	Locked bool `json:"locked"`
	// Products is those to offer a reader who is locked out.
	Products []string `json:"products,omitempty"`
}

// withhold leaves a teaser of each entry that the reader has not paid for. It never calls Stripe,
// and for entries that are all free it reads only the rules, so their replies stay in the cache.
func withhold(ctx *plugin.Context, event plugin.DeliveryEvent) (changes []plugin.Filtered, _ error) {
	rules, err := ledger.RulesOf(ctx, event.Entries)
	if err != nil || len(rules) == 0 {
		return nil, err
	}
	settings, err := plugin.SettingsAs[ledger.Settings](ctx)
	if err != nil {
		return nil, err
	}
	held, heldErr := heldBy(ctx, settings, ctx.Reader())
	recipe, recipeErr := recipeFor(ctx, settings, event.Collection)
	if err := cmp.Or(heldErr, recipeErr); err != nil {
		return nil, err
	}
	for _, entry := range event.Entries {
		if unmet := ledger.Unmet(rules[entry.ID], held...); len(unmet) > 0 {
			changes = append(changes, plugin.Filtered{ID: entry.ID, Data: recipe.Changes(entry.Data), Note: access{Locked: true, Products: ledger.Openers(unmet)}})
		} else if len(rules[entry.ID]) > 0 {
			changes = append(changes, plugin.Filtered{ID: entry.ID, Note: access{}})
		}
	}
	return changes, nil
}

// heldBy returns the products that give a visitor access now.
func heldBy(ctx *plugin.Context, settings ledger.Settings, visitor plugin.Visitor) ([]string, error) {
	email, err := readerOf(ctx, visitor)
	if email == "" {
		return nil, err
	}
	connection, err := ledger.Connect(ctx, settings)
	if err != nil {
		return nil, err
	}
	holdings, err := ledger.HoldingsOf(ctx, connection.Mode, email)
	return holdings.Products(ctx.Now()), err
}

func recipeFor(ctx *plugin.Context, settings ledger.Settings, collection string) (teaser.Recipe, error) {
	recipe := teaser.Recipe{Whole: ledger.Listed(settings.TeaserFields), Bodies: ledger.Listed(settings.BodyFields), Words: int(settings.TeaserWords)}
	models, err := ctx.Content.Collections()
	for _, model := range models {
		if model.Slug == collection {
			recipe.Whole = append(recipe.Whole, model.TitleField)
		}
	}
	return recipe, err
}
