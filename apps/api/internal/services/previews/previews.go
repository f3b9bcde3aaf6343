// Package previews makes signed, expiring links that show one entry's draft, or those of a release, to whoever holds them.
package previews

import (
	"cmp"
	"context"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/releases"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	label       = "preview"
	maxLifetime = 30 * 24 * time.Hour
)

var durationPattern = regexp.MustCompile(`^(\d{1,9})([smhdw]?)$`)

// Members finds who made a link.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Settings knows a site's address.
type Settings interface {
	All(ctx context.Context, siteID string) (contracts.Settings, error)
}

// Service makes links and answers them.
type Service struct {
	contracts.Clock
	Catalog  entries.Catalog
	Content  *content.Service
	Delivery *delivery.Service
	Releases *releases.Service
	Members  Members
	Settings Settings
	Box      *secrets.Box
}

// PreviewLink is where a site shows a draft.
type PreviewLink struct {
	URL       string `json:"url" doc:"The entry's address on the site, with _preview. Relative while the site has no url setting."`
	Token     string `json:"token" doc:"That _preview alone."`
	ExpiresAt int64  `json:"expiresAt" doc:"In Unix seconds."`
}

// grant is sealed into a link.
type grant struct {
	SiteID, AccountID, CollectionID, EntryID string
	ExpiresAt                                int64
	ReleaseID                                string `json:",omitempty"`
}

// Link makes a link that lasts for expiresIn: seconds, or a number with s, m, h, d or w.
func (s *Service) Link(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, expiresIn string) (PreviewLink, error) {
	return s.link(ctx, who, ref, expiresIn, "")
}

func (s *Service) link(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, expiresIn, releaseID string) (PreviewLink, error) {
	draft, err := s.Content.Working(ctx, who, ref)
	lifetime, invalid := parseLifetime(cmp.Or(expiresIn, "1h"))
	settings, settingsErr := s.Settings.All(ctx, who.SiteID)
	if err := cmp.Or(err, invalid, settingsErr); err != nil {
		return PreviewLink{}, err
	}
	expiresAt := s.Clock().Add(lifetime).Unix()
	token, err := s.Box.Seal(label, grant{who.SiteID, who.AccountID, draft.Collection.ID, draft.ID, expiresAt, releaseID})
	return PreviewLink{strings.TrimRight(contracts.Data(settings).Text("url"), "/") + draft.Collection.PathOf(draft.Entry) + "?_preview=" + token, token, expiresAt}, err
}

func parseLifetime(text string) (time.Duration, error) {
	if parts := durationPattern.FindStringSubmatch(text); parts != nil {
		count, _ := strconv.Atoi(parts[1])
		unit := map[string]time.Duration{"": time.Second, "s": time.Second, "m": time.Minute, "h": time.Hour, "d": 24 * time.Hour, "w": 7 * 24 * time.Hour}[parts[2]]
		if count > 0 && count <= int(maxLifetime/unit) {
			return time.Duration(count) * unit, nil
		}
	}
	return 0, contracts.Invalid("expiresIn", "must be seconds, or such as 30m, 1h or 7d, and at most 30 days")
}

// unseal returns what a link grants, and its maker. A link shows only what they may still read.
func (s *Service) unseal(ctx context.Context, site contracts.SiteRef, token string) (g grant, _ contracts.Actor, _ error) {
	reading.Narrow(ctx, reading.Personal)
	spent := contracts.InvalidLink.Errorf("This preview link is damaged, has expired, or is another site's.")
	if s.Box.Open(label, token, &g) != nil || g.SiteID != site.ID || s.Clock().Unix() >= g.ExpiresAt {
		return g, contracts.Actor{}, spent
	}
	maker, found, err := s.Members.Member(ctx, g.SiteID, g.AccountID)
	if !found || maker.Disabled {
		return g, contracts.Actor{}, cmp.Or[error](err, spent)
	}
	return g, maker.Actor(contracts.ViaSession), nil
}

// Open returns a link's draft as delivery would show it. The link of a release can be asked for any other entry instead.
func (s *Service) Open(ctx context.Context, site contracts.SiteRef, token string, other contracts.EntryRef, shape delivery.Shape) (item delivery.PublicEntry, err error) {
	g, maker, err := s.unseal(ctx, site, token)
	if err != nil {
		return item, err
	}
	var future delivery.Future
	if g.ReleaseID != "" {
		o, err := s.outlookOf(ctx, g, maker)
		if future = o.future; err != nil {
			return item, err
		}
	}
	if other.Collection != "" || other.Key != "" {
		if err := g.checkRelease(); err != nil {
			return item, err
		}
		return s.Delivery.In(future).Get(ctx, site, other, shape)
	}
	return s.show(ctx, site, g, maker, future, shape)
}

// show is of the entry that a link leads to. Without a future, that entry's own links are all that is new.
func (s *Service) show(ctx context.Context, site contracts.SiteRef, g grant, maker contracts.Actor, future delivery.Future, shape delivery.Shape) (item delivery.PublicEntry, err error) {
	c, err := s.Catalog.CollectionByID(ctx, g.SiteID, g.CollectionID)
	if err != nil {
		return item, err
	}
	draft, err := s.Content.Working(ctx, maker, contracts.EntryRef{Collection: c.Slug, Key: g.EntryID})
	if err != nil {
		return item, err
	}
	if future == nil {
		future = func(context.Context, contracts.Collection) (delivery.Pending, error) {
			return delivery.Pending{Links: pendingOf(draft).Links}, nil
		}
	}
	items, err := s.Delivery.In(future).Preview(ctx, site, draft.Collection, []contracts.Entry{draft.Entry}, shape)
	if err != nil {
		return item, err
	}
	return items[0], nil
}
