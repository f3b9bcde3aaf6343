package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (p *program) testEmail() *cobra.Command {
	command := &cobra.Command{Use: "test ADDRESS", Short: "Send a test message now, and say what the driver answered"}
	dryRun := command.Flags().Bool("dry-run", false, "print the message as it would travel, and send nothing")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, address string) error {
		if *dryRun {
			message, err := a.Mail.Preview(ctx, who, address, "test")
			if err != nil {
				return err
			}
			mime, err := email.Render(message)
			if err != nil {
				return err
			}
			return p.print(message, string(mime))
		}
		sent, err := a.Mail.SendTest(ctx, who, address)
		if err != nil {
			return err
		}
		if sent.Status != contracts.MailSent {
			return fmt.Errorf("the %s driver did not take the message: %s", sent.Driver, sent.LastError)
		}
		return p.print(sent, fmt.Sprintf("The %s driver took a message for %s.", sent.Driver, sent.Recipient))
	})
}

func (p *program) previewEmail() *cobra.Command {
	command := &cobra.Command{Use: "preview TEMPLATE", Short: "Print a sample of test, magic-link, password-reset, signup or invitation"}
	asHTML := command.Flags().Bool("html", false, "print the HTML instead of the text")
	return p.inSite(command, func(ctx context.Context, a *app.App, who contracts.Actor, template string) error {
		message, err := a.Mail.Preview(ctx, who, mail.SampleRecipient, template)
		if err != nil {
			return err
		}
		if *asHTML {
			return p.print(message, message.HTML)
		}
		return p.print(message, fmt.Sprintf("From: %s\nSubject: %s\n\n%s", message.From, message.Subject, message.Text))
	})
}
