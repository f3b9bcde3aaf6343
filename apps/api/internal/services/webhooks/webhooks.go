// Package webhooks tells other systems of a site's events, as the Standard Webhooks specification has it.
package webhooks

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/safehttp"
	"github.com/pilcrow-cms/pilcrow/packages/secrets"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	kind          = "webhook"
	maxWebhooks   = 20
	maxNameLength = 200
	maxURLLength  = 2000
)

// Deliveries is the log.
type Deliveries interface {
	contracts.Shelf[contracts.WebhookDelivery]
	Before(ctx context.Context, hook contracts.Webhook, status contracts.WebhookStatus, id string, limit int) ([]contracts.WebhookDelivery, error)
}

// Service manages webhooks and sends to them.
type Service struct {
	contracts.Kernel
	Store      contracts.Shelf[contracts.Webhook]
	Deliveries Deliveries
	Jobs       contracts.Jobs
	Box        *secrets.Box
	// Client is the guarded one, and Allowed what it may reach though private.
	Client  *http.Client
	Allowed []string

	lanes lanes
}

// WebhookPatch changes the keys it has. A new webhook needs url and events.
type WebhookPatch struct {
	Name    *string   `json:"name,omitempty" doc:"The address's host, unless given."`
	URL     *string   `json:"url,omitempty"`
	Events  *[]string `json:"events,omitempty" doc:"Names, such as content.published; or content.* for a kind, or * for all but cache.outdated."`
	Enabled *bool     `json:"enabled,omitempty"`
	Secret  *string   `json:"secret,omitempty" doc:"whsec_ and 24 to 64 bytes in base64, or an empty string for a random one, which a new webhook gets anyway."`
}

// WebhookItem is a webhook, with its secret just after that was set.
type WebhookItem struct {
	contracts.Webhook
	Secret string `json:"secret,omitempty" doc:"Shown only in the reply that sets it."`
}

// List returns the site's webhooks.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]contracts.Webhook, error) {
	if err := s.Require(who, contracts.WebhooksManage); err != nil {
		return nil, err
	}
	return s.Store.All(ctx, who.SiteID)
}

// Get returns one.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (contracts.Webhook, error) {
	if err := s.Require(who, contracts.WebhooksManage); err != nil {
		return contracts.Webhook{}, err
	}
	return contracts.Need(ctx, s.Store, who.SiteID, kind, id)
}

// Create adds one.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input WebhookPatch) (item WebhookItem, err error) {
	err = s.Write(ctx, who, contracts.WebhooksManage, func(ctx context.Context) error {
		if all, err := s.Store.All(ctx, who.SiteID); err != nil || len(all) >= maxWebhooks {
			return cmp.Or[error](err, contracts.ValidationError.Errorf("A site has at most %d webhooks.", maxWebhooks))
		}
		input.URL, input.Secret = cmp.Or(input.URL, new("")), cmp.Or(input.Secret, new(""))
		item, err = s.save(ctx, who, contracts.WebhookCreated, contracts.Webhook{Owned: s.Own(who), Enabled: true}, input)
		return err
	})
	return item, err
}

// Update changes one.
func (s *Service) Update(ctx context.Context, who contracts.Actor, id string, patch WebhookPatch) (item WebhookItem, err error) {
	err = s.with(ctx, who, id, func(ctx context.Context, hook contracts.Webhook) error {
		item, err = s.save(ctx, who, contracts.WebhookUpdated, hook, patch)
		return err
	})
	return item, err
}

// Delete removes one, with its log and whatever was still to be sent.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	return s.with(ctx, who, id, func(ctx context.Context, hook contracts.Webhook) error {
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, id), s.emit(ctx, who, contracts.WebhookDeleted, hook))
	})
}

func (s *Service) with(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, contracts.Webhook) error) error {
	return s.Write(ctx, who, contracts.WebhooksManage, func(ctx context.Context) error {
		hook, err := contracts.Need(ctx, s.Store, who.SiteID, kind, id)
		if err != nil {
			return err
		}
		return fn(ctx, hook)
	})
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, hook contracts.Webhook, patch WebhookPatch) (item WebhookItem, err error) {
	var issues contracts.Issues
	contracts.Assign(&hook.Name, patch.Name)
	contracts.Assign(&hook.Enabled, patch.Enabled)
	contracts.Assign((*[]string)(&hook.Events), patch.Events)
	if patch.URL != nil {
		hook.URL = strings.TrimSpace(*patch.URL)
		s.checkURL(hook.URL, &issues)
	}
	if address, err := url.Parse(hook.URL); err == nil && strings.TrimSpace(hook.Name) == "" {
		hook.Name = address.Hostname()
	}
	issues.CheckText("name", hook.Name, maxNameLength)
	checkEvents(hook.Events, &issues)
	if patch.Secret != nil {
		if item.Secret = cmp.Or(strings.TrimSpace(*patch.Secret), newSecret()); keyOf(item.Secret) == nil {
			issues.Add("secret", contracts.IssueInvalidFormat, "must be whsec_ and then 24 to 64 bytes in base64")
		}
		hook.SealedSecret, err = s.Box.Seal(sealLabel(hook), item.Secret)
	}
	if err := cmp.Or(issues.Err(), err); err != nil {
		return WebhookItem{}, err
	}
	hook.Events, hook.UpdatedAt = contracts.Distinct(slices.Clone(hook.Events)), s.Now()
	item.Webhook = hook
	return item, cmp.Or(s.Store.Save(ctx, hook), s.emit(ctx, who, action, hook))
}

func (s *Service) checkURL(address string, issues *contracts.Issues) {
	faults := len(*issues)
	if issues.RequireText("url", address, maxURLLength); len(*issues) == faults && !safehttp.MayReach(s.Allowed, address) {
		issues.Add("url", contracts.IssueInvalidValue, "must be a public https address, or one that the server's PILCROW_OUTBOUND_ALLOW lists")
	}
}

// emit leaves the address out, since one often holds a secret.
func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, hook contracts.Webhook) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: hook.ID, Details: contracts.Details{"name": hook.Name, "enabled": hook.Enabled}})
}
