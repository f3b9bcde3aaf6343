package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/collaboration"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func (a *App) capabilities() contracts.Capabilities {
	type config = map[string]any
	return contracts.Capabilities{
		"editLocking": {Enabled: true, Config: config{"leaseSeconds": content.LockLease.Seconds()}},
		"revisions":   {Enabled: true, Config: config{"kept": a.Content.RevisionsKept}},
		"scheduling":  {Enabled: true, Config: config{}},
		"search":      {Enabled: true, Config: config{}},
		"comments":    {Enabled: true, Config: config{}},
		"previews":    {Enabled: true, Config: config{}},
		"webhooks":    {Enabled: true, Config: config{}},
		"plugins":     {Enabled: true, Config: config{"maxBytes": pluginbundle.MaxPackedBytes}},
		"imports":     {Enabled: true, Config: config{"maxBytes": a.Imports.MaxBytes}},
		"cache":       {Enabled: a.options.Config.CacheBytes > 0, Config: config{}},
		"passwords":   {Enabled: true, Config: config{"minLength": auth.MinPasswordLength}},
		"magicLink":   {Enabled: true, Config: config{}},
		"totp":        {Enabled: true, Config: config{}},
		"passkeys":    {Enabled: a.Auth.Passkeys != nil, Config: config{}},
		"oidc":        {Enabled: a.Auth.Provider != nil, Config: config{"name": a.providerName()}},
		"media":       {Enabled: true, Config: config{"maxBytes": a.Media.MaxBytes, "maxSide": media.MaxSide, "standardWidths": media.StandardWidths()}},

		"collaboration": {Enabled: !a.Collaboration.Off, Config: config{"maxMessageBytes": collaboration.MaxMessageBytes, "maxPeers": collaboration.MaxSocketsOfRoom}},
		// GET /api/ai says whether a site has it.
		"ai": {Enabled: a.model != nil, Config: config{"maxInputBytes": a.Assist.MaxInputBytes, "reviewsBundles": a.Bundles.RequiresAIReview}},
		// Off means that mail goes to the server's log.
		"email": {Enabled: a.options.Config.Email.Delivers(), Config: config{}},
	}
}

func (a *App) providerName() string {
	if a.Auth.Provider == nil {
		return ""
	}
	return a.options.Config.OIDC.Name
}
