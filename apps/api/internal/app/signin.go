package app

import (
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/authenticator"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/openid"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/adapters/passwords"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/authpages"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/accountrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/mailrepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/auth"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/devices"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/invitations"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/limits"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/mail"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/sessions"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tokens"
	"github.com/pilcrow-cms/pilcrow/packages/eventbus"
	"github.com/pilcrow-cms/pilcrow/packages/ratelimit"
)

func (b *builder) buildSignIn() {
	settings, people, siteList, mailLog := b.options.Config, b.Accounts.Store, b.Sites.Store, mailrepo.Log{DB: b.db}
	origin := settings.PublicURL

	b.Limits = &limits.Service{Off: !settings.RateLimit, Clock: b.options.Clock}
	if b.redis != nil {
		b.Limits.Shared = &ratelimit.Shared{Redis: b.redis, Local: &b.Limits.Local, Digest: b.box.Digest, Logger: b.options.Logger}
	}
	b.Mail = &mail.Service{
		Kernel: b.kernel, Log: mailLog, Sites: siteList, Jobs: b.jobs, Mailer: b.mailer, Hooks: b.PluginRunner, Box: b.box, From: settings.Email.From, PublicURL: origin,
	}
	b.Tokens = &tokens.Service{Kernel: b.kernel, Store: accountrepo.Tokens{DB: b.db}, Members: people}
	b.Sessions = &sessions.Service{Kernel: b.kernel, Store: accountrepo.Sessions{DB: b.db}, Members: people, Sites: b.Sites, Owners: b.Accounts, Box: b.box}
	b.Devices = &devices.Service{Kernel: b.kernel, Store: accountrepo.Devices{DB: b.db}, Members: people, Sessions: b.Sessions, PublicURL: origin}
	b.Invitations = &invitations.Service{
		Kernel: b.kernel, Store: accountrepo.Invitations{DB: b.db}, Accounts: b.Accounts, Sites: siteList, Mail: b.Mail, MailLog: mailLog, PublicURL: origin,
	}
	b.Auth = &auth.Service{
		Kernel: b.kernel, People: people, Credentials: accountrepo.Credentials{DB: b.db}, Challenges: accountrepo.Challenges{DB: b.db}, Sites: siteList,
		Accounts: b.Accounts, Sessions: b.Sessions, Invitations: b.Invitations, Mail: b.Mail, Limits: b.Limits, Jobs: b.jobs,
		Passwords: passwords.NewHasher(), Authenticator: authenticator.TOTP{Issuer: "Pilcrow"},
		Box: b.box, Logger: b.options.Logger, PublicURL: origin,
	}
	if b.passkeys != nil {
		b.Auth.Passkeys = b.passkeys
	}
	if oidc := settings.OIDC; oidc.Issuer != "" {
		b.Auth.Provider = &openid.Provider{
			Issuer: oidc.Issuer, ClientID: oidc.ClientID, ClientSecret: oidc.ClientSecret, TrustEmail: oidc.TrustEmail,
			RedirectURL: origin + authpages.CallbackPath,
		}
	}

	eventbus.InTransaction(b.bus, b.Sessions.EndStale)
	eventbus.InTransaction(b.bus, b.Tokens.RevokeOnRecovery)
	eventbus.InTransaction(b.bus, b.Auth.KeepChallengesRight)
	eventbus.InTransaction(b.bus, b.Invitations.Withdraw)
}
