// Package bundled lists the drivers and plugins that Pilcrow ships with, for custom builds to start from.
package bundled

import (
	"github.com/pilcrow-cms/pilcrow/apps/api"
	aianthropic "github.com/pilcrow-cms/pilcrow/drivers/ai-anthropic"
	aiopenai "github.com/pilcrow-cms/pilcrow/drivers/ai-openai"
	emaillog "github.com/pilcrow-cms/pilcrow/drivers/email-log"
	emailmailgun "github.com/pilcrow-cms/pilcrow/drivers/email-mailgun"
	emailresend "github.com/pilcrow-cms/pilcrow/drivers/email-resend"
	emailsendgrid "github.com/pilcrow-cms/pilcrow/drivers/email-sendgrid"
	emailsmtp "github.com/pilcrow-cms/pilcrow/drivers/email-smtp"
	queueriver "github.com/pilcrow-cms/pilcrow/drivers/queue-river"
	storagelocal "github.com/pilcrow-cms/pilcrow/drivers/storage-local"
	storages3 "github.com/pilcrow-cms/pilcrow/drivers/storage-s3"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/actions"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/autobuild"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/hearts"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/insights"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/memberships"
	"github.com/pilcrow-cms/pilcrow/packages/plugins/monitor"
)

// All returns every shipped driver and plugin.
func All() api.Bundle {
	return api.Bundle{
		Queue:   queueriver.Driver(),
		Email:   []email.Driver{emaillog.Driver(), emailsmtp.Driver(), emailmailgun.Driver(), emailresend.Driver(), emailsendgrid.Driver()},
		Storage: []storage.Driver{storagelocal.Driver(), storages3.Driver()},
		AI:      []ai.Driver{aiopenai.Driver(), aianthropic.Driver()},
		Plugins: []plugin.Plugin{actions.Plugin(), autobuild.Plugin(), hearts.Plugin(), insights.Plugin(), memberships.Plugin(), monitor.Plugin()},
	}
}
