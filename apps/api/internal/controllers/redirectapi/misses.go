package redirectapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type missesInput struct {
	Search string `query:"search"`
	rest.Paged
}

// MissItem is a path in the 404 log, with the further names that EmDash's clients read.
type MissItem struct {
	contracts.Miss
	IP          contracts.NullString `json:"ip" doc:"Always null: no address is kept."`
	LastSeen    contracts.Time       `json:"lastSeen"`
	TopReferrer contracts.NullString `json:"topReferrer" doc:"The latest."`
}

func registerMisses(g rest.Group, service *redirects.Service) {
	const misses = "/api/redirects/404s"
	list := func(byCount bool) func(context.Context, contracts.Actor, *missesInput) (contracts.Page[MissItem], error) {
		return func(ctx context.Context, who contracts.Actor, in *missesInput) (contracts.Page[MissItem], error) {
			page, err := service.ListMisses(ctx, who, in.Search, byCount, in.Page())
			items := contracts.Map(page.Items, func(m contracts.Miss) MissItem {
				return MissItem{Miss: m, LastSeen: m.UpdatedAt, TopReferrer: m.Referrer}
			})
			return contracts.Page[MissItem]{Items: items, NextCursor: page.NextCursor}, err
		}
	}
	rest.Staff(g, rest.On("GET "+misses, "listMisses", "List the paths that were not found, the latest first"), list(false))
	rest.Staff(g, rest.On("GET "+misses+"/summary", "summariseMisses", "List them, the commonest first"), list(true))
	rest.Staff(g, rest.On("DELETE "+misses, "clearMisses", "Empty the 404 log"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.Deleted, error) {
			return rest.Gone(service.ClearMisses(ctx, who))
		})
}
