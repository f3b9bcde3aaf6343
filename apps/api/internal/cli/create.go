package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sites"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) createSite() *cobra.Command {
	var input sites.NewSite
	command := &cobra.Command{
		Use: "create SLUG", Short: "Create a site", Args: oneArgument,
		RunE: func(command *cobra.Command, args []string) error {
			return p.withApp(command, func(ctx context.Context, a *app.App) error {
				input.Slug = args[0]
				site, err := a.Sites.Create(ctx, contracts.Operator(""), input)
				if err != nil {
					return err
				}
				return p.print(site, "Created the site "+site.Slug+".")
			})
		},
	}
	command.Flags().StringVar(&input.Name, "name", "", "its name; the slug unless given")
	command.Flags().StringSliceVar(&input.Hosts, "host", nil, "a host name that anonymous requests reach it at; may be repeated")
	return command
}

func (p *program) createToken() *cobra.Command {
	var input tokens.NewToken
	command := &cobra.Command{Use: "create EMAIL", Short: "Create an API token for a member, and print it alone"}
	command.Flags().StringVar(&input.Name, "name", "Command line", "what it is for")
	command.Flags().StringVar(&input.ExpiresAt, "expires", "", "when it stops working, such as 2030-03-01T00:00:00Z")
	scopes := command.Flags().StringSlice("scope", []string{string(contracts.ScopeAdmin)}, "what it may do; may be repeated")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, email string) error {
		member, err := a.Accounts.MemberByEmail(ctx, who, email)
		if contracts.NotFound.Matches(err) {
			return fmt.Errorf("%w Add them with: pilcrow user create %s --site %s", err, email, command.Flag("site").Value)
		}
		if err != nil {
			return err
		}
		for _, scope := range *scopes {
			input.Scopes = append(input.Scopes, contracts.Scope(scope))
		}
		issued, err := a.Tokens.Issue(ctx, who, member.ID, input)
		if err != nil {
			return err
		}
		return p.print(issued, issued.Secret)
	})
}
