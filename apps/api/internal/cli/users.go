package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) createUser() *cobra.Command {
	var input accounts.NewMember
	command := &cobra.Command{Use: "create EMAIL", Short: "Add somebody to a site, creating their account if they have none"}
	command.Flags().StringVar(&input.Name, "name", "", "their name")
	command.Flags().BoolVar(&input.Owner, "owner", false, "make them an instance owner, who manages sites")
	role := command.Flags().String("role", contracts.Admin.String(), "subscriber, contributor, author, editor or admin")
	withPassword := command.Flags().Bool("password-stdin", false, "set their password from standard input")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, email string) (err error) {
		input.Email = email
		if input.Role, err = contracts.ParseRole(*role); err != nil {
			return err
		}
		var password string
		if *withPassword {
			if password, err = p.readPassword(); err != nil {
				return err
			}
		}
		member, err := a.Accounts.Add(ctx, who, input)
		if err == nil && *withPassword {
			err = a.Auth.SetPassword(ctx, who, member.ID, password)
		}
		if err != nil {
			return err
		}
		return p.print(member, fmt.Sprintf("Added %s to %s as %s.", member.Email, command.Flag("site").Value, member.Role))
	})
}

// readPassword drops what echo and Windows put around a line. Spaces are part of a password.
func (p *program) readPassword() (string, error) {
	typed, err := io.ReadAll(io.LimitReader(p.Stdin, 64<<10))
	if err != nil {
		return "", err
	}
	password := strings.TrimRight(strings.TrimPrefix(string(typed), "\ufeff"), "\r\n")
	return password, auth.CheckNewPassword(password)
}

func (p *program) recoverUser() *cobra.Command {
	return &cobra.Command{
		Use: "recover EMAIL", Short: "Remove an account's credentials and sessions, and print a link that sets a password", Args: oneArgument,
		RunE: func(command *cobra.Command, args []string) error {
			return p.withApp(command, func(ctx context.Context, a *app.App) error {
				link, err := a.Auth.Recover(ctx, contracts.Operator(""), args[0])
				if err != nil {
					return err
				}
				return p.print(map[string]string{"url": link}, link)
			})
		},
	}
}
