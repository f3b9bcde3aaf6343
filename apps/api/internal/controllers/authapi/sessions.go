package authapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type sessionPath struct {
	ID string `path:"session"`
}

// SiteChoice names the site to switch to.
type SiteChoice struct {
	Site string `json:"site" doc:"A slug or an id."`
}

func (c Controller) registerSessions(g rest.Group) {
	rest.Own(g, rest.On("POST /api/auth/logout", "logout", "End this session"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.Done, error) {
			c.Cookie.Clear(rest.CallOf(ctx))
			return rest.Finished(c.Sessions.Revoke(ctx, who, who.SessionID))
		})
	rest.Own(g, rest.On("POST /api/auth/switch-site", "switchSite", "Make another of your sites the active one"),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[SiteChoice]) (Welcome, error) {
			member, err := c.Sessions.Switch(ctx, who, in.Body.Site)
			return Welcome{User: member}, err
		})
	rest.Own(g, rest.On("GET /api/auth/sessions", "listSessions", "List the browsers and devices that you are signed in on"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[sessions.OwnSession], error) {
			return rest.Items(c.Sessions.List(ctx, who))
		})
	rest.Own(g, rest.On("DELETE /api/auth/sessions", "revokeOtherSessions", "End every session but this one"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.Done, error) {
			return rest.Finished(c.Sessions.RevokeOthers(ctx, who))
		})
	rest.Own(g, rest.On("DELETE /api/auth/sessions/{session}", "revokeSession", "End a session"),
		func(ctx context.Context, who contracts.Actor, in *sessionPath) (rest.Done, error) {
			return rest.Finished(c.Sessions.Revoke(ctx, who, in.ID))
		})
}
