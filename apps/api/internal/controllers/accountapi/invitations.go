package accountapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/invitations"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type invitationPath struct {
	ID string `path:"invitation"`
}

// DomainPath names an allowed domain.
type DomainPath struct {
	Domain string `path:"domain"`
}

type updateDomainInput struct {
	DomainPath
	Body invitations.DomainPatch
}

// RegisterInvitations adds the routes that let people into a site.
func RegisterInvitations(api *rest.API, service *invitations.Service) {
	g := api.Group("Invitations", "Letting people in: one by one, or by the domain of their address.")
	type oneDomain = rest.One[contracts.AllowedDomain]

	rest.Staff(g, rest.On("POST /api/auth/invite", "invite", "Mail somebody a link to join this site").Limit(limits.StaffLetters),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[invitations.NewInvitation]) (invitations.Invited, error) {
			return service.Invite(ctx, who, in.Body)
		})
	rest.Staff(g, rest.On("GET /api/invitations", "listInvitations", "List the invitations that have not been accepted"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[invitations.PendingInvitation], error) {
			return rest.Items(service.List(ctx, who))
		})
	rest.Staff(g, rest.On("DELETE /api/invitations/{invitation}", "revokeInvitation", "Revoke an invitation"),
		func(ctx context.Context, who contracts.Actor, in *invitationPath) (rest.Done, error) {
			return rest.Finished(service.Revoke(ctx, who, in.ID))
		})

	rest.Staff(g, rest.On("GET /api/allowed-domains", "listAllowedDomains", "List the domains whose addresses may sign up"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (rest.All[contracts.AllowedDomain], error) {
			return rest.Items(service.Domains(ctx, who))
		})
	rest.Staff(g, rest.On("POST /api/allowed-domains", "allowDomain", "Let a domain's addresses sign up").Creates(),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[invitations.NewDomain]) (oneDomain, error) {
			return rest.Item(service.AllowDomain(ctx, who, in.Body))
		})
	rest.Staff(g, rest.On("PUT /api/allowed-domains/{domain}", "updateAllowedDomain", "Change the role that a domain gives, or turn it off"),
		func(ctx context.Context, who contracts.Actor, in *updateDomainInput) (oneDomain, error) {
			return rest.Item(service.UpdateDomain(ctx, who, in.Domain, in.Body))
		})
	rest.Staff(g, rest.On("DELETE /api/allowed-domains/{domain}", "removeAllowedDomain", "End sign-up for a domain"),
		func(ctx context.Context, who contracts.Actor, in *DomainPath) (rest.Done, error) {
			return rest.Finished(service.RemoveDomain(ctx, who, in.Domain))
		})
}
