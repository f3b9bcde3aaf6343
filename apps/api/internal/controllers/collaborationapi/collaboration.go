// Package collaborationapi serves the rooms in which entries are edited together.
package collaborationapi

import (
	"context"
	"net/http"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/contentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type saveInput struct {
	contentapi.EntryPath
	Body collaboration.RoomSave
}

type socketInput struct {
	Protocols string `header:"Sec-WebSocket-Protocol" doc:"pilcrow.v1, then the token. A browser can set no other header, and an address gets into logs."`
	Room      string `query:"room" doc:"The room that the client was in before."`
	After     int64  `query:"after" minimum:"0" doc:"The last update that it has of that room."`
}

// Register adds the routes.
func Register(api *rest.API, service *collaboration.Service) {
	const entry = "/api/collaboration/{collection}/{entry}"
	g := api.Group("Co-editing", "Rooms in which several people edit one entry.")

	rest.Staff(g, rest.On("POST "+entry+"/token", "createRoomToken", "Get a token for an entry's room, good for a minute"),
		func(ctx context.Context, who contracts.Actor, in *contentapi.EntryPath) (collaboration.RoomTicket, error) {
			return service.Ticket(ctx, who, in.Ref())
		})
	rest.Staff(g, rest.On("PUT "+entry, "saveFromRoom", "Save an entry from its room"),
		func(ctx context.Context, who contracts.Actor, in *saveInput) (content.EntryResult, error) {
			return service.Save(ctx, who, in.Ref(), in.Body)
		})
	rest.Socket(g, rest.On("GET /api/collaboration", "joinRoom", "Open a WebSocket to a room"),
		func(ctx context.Context, in *socketInput) (http.HandlerFunc, error) {
			_, token, _ := strings.Cut(in.Protocols, ",")
			seat, err := service.Join(ctx, strings.TrimSpace(token), in.Room, in.After)
			return func(w http.ResponseWriter, r *http.Request) {
				defer seat.Leave()
				serve(w, r, seat)
			}, err
		})
}
