// Package mailapi serves the delivery log, test messages and previews.
package mailapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type logInput struct {
	Status   contracts.MailStatus `query:"status" doc:"queued, sent or failed."`
	Instance bool                 `query:"instance" doc:"For instance owners: the account mail of every site."`
	Cursor   string               `query:"cursor"`
	Limit    rest.OptionalInt     `query:"limit" doc:"1 to 100; 50 unless given."`
}

type previewInput struct {
	Template string `query:"template" default:"test" doc:"test, magic-link, password-reset, signup or invitation."`
}

// Recipient is where a test message goes.
type Recipient struct {
	Email string `json:"email"`
}

// MailPreview is a message that was not sent.
type MailPreview struct {
	From    string `json:"from"`
	Subject string `json:"subject"`
	Text    string `json:"text"`
	HTML    string `json:"html"`
}

// Register adds the routes.
func Register(api *rest.API, service *mail.Service) {
	g := api.Group("Email", "What this site has sent. Mail that can sign somebody in is never shown to a site.")

	rest.Staff(g, rest.On("GET /api/email/log", "listMail", "List messages and what became of them, newest first"),
		func(ctx context.Context, who contracts.Actor, in *logInput) (contracts.Page[contracts.Mail], error) {
			return service.List(ctx, who, mail.LogFilter{Instance: in.Instance, Status: in.Status, Cursor: in.Cursor, Limit: in.Limit.Ptr()})
		})
	rest.Staff(g, rest.On("POST /api/email/test", "sendTestMail", "Queue a test message").Creates().Limit(limits.Letters),
		func(ctx context.Context, who contracts.Actor, in *rest.Body[Recipient]) (rest.One[contracts.Mail], error) {
			return rest.Item(service.QueueTest(ctx, who, in.Body.Email))
		})
	rest.Staff(g, rest.On("GET /api/email/preview", "previewMail", "See a sample of a template; nothing is sent"),
		func(ctx context.Context, who contracts.Actor, in *previewInput) (rest.One[MailPreview], error) {
			message, err := service.Preview(ctx, who, mail.SampleRecipient, in.Template)
			return rest.Item(MailPreview{message.From.String(), message.Subject, message.Text, message.HTML}, err)
		})
}
