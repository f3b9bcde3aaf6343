// Package bundles is the instance's JavaScript plugins: its owners have them reviewed, install them and revoke them.
package bundles

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxReasonLength = 500

// Store holds the bundles, newest first.
type Store interface {
	All(ctx context.Context) ([]contracts.Bundle, error)
	Get(ctx context.Context, id string) (contracts.Bundle, bool, error)
	Save(ctx context.Context, bundle contracts.Bundle) error
	Delete(ctx context.Context, id string) error
	Code(ctx context.Context, id string) (string, error)
	SaveCode(ctx context.Context, id, code string) error
	DropCode(ctx context.Context, id string) error
}

// Choices knows which sites have which bundle.
type Choices interface {
	OfBundles(ctx context.Context) ([]contracts.SitePlugin, error)
}

// Sites stops a version in one site.
type Sites interface {
	Withdraw(ctx context.Context, who contracts.Actor, pluginID, bundleID string) error
}

// Service manages bundles.
type Service struct {
	contracts.Kernel
	Store     Store
	Choices   Choices
	Sites     Sites
	Compiled  map[string]plugin.Plugin
	Sandboxes *jsbox.Pool
	Judge     Judge
	// RequiresAIReview has every uploaded bundle reviewed by Judge before it can be installed.
	RequiresAIReview bool
}

// BundleItem is an uploaded version of a JavaScript plugin.
type BundleItem struct {
	ID string `json:"id"`
	PluginOffer
	Status    contracts.BundleStatus `json:"status" enum:"reviewed,rejected,installed,revoked"`
	Reason    contracts.NullString   `json:"reason" doc:"Why it was revoked."`
	SHA256    string                 `json:"sha256"`
	Size      int64                  `json:"size"`
	Sites     int                    `json:"sites" doc:"How many have it enabled."`
	CreatedAt contracts.Time         `json:"createdAt"`
	UpdatedAt contracts.Time         `json:"updatedAt"`
}

func (s *Service) items(ctx context.Context, all ...contracts.Bundle) ([]BundleItem, error) {
	choices, err := s.Choices.OfBundles(ctx)
	return contracts.Map(all, func(b contracts.Bundle) BundleItem {
		review, unreadable := ReviewOf(b)
		err = cmp.Or(err, unreadable)
		enabled := contracts.Where(choices, func(c contracts.SitePlugin) bool { return string(c.BundleID) == b.ID && c.Enabled && !c.Revoked })
		return BundleItem{b.ID, StoredOffer(b, review), b.Status, b.Reason, b.Sha256, b.Size, len(enabled), b.CreatedAt, b.UpdatedAt}
	}), err
}

func (s *Service) item(ctx context.Context, bundle contracts.Bundle, err error) (BundleItem, error) {
	if err != nil {
		return BundleItem{}, err
	}
	items, err := s.items(ctx, bundle)
	return items[0], err
}

// List returns every version, those that were rejected or revoked too, newest first.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]BundleItem, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return nil, err
	}
	all, err := s.Store.All(ctx)
	if err != nil {
		return nil, err
	}
	return s.items(ctx, all...)
}

// Install lets sites enable a version that has been reviewed. It is the owner's consent.
func (s *Service) Install(ctx context.Context, who contracts.Actor, id string) (BundleItem, error) {
	return s.install(ctx, who, id, s.checkJudged)
}

func (s *Service) install(ctx context.Context, who contracts.Actor, id string, check func(contracts.Bundle) error) (BundleItem, error) {
	return s.change(ctx, who, id, func(ctx context.Context, bundle *contracts.Bundle) error {
		switch bundle.Status {
		case contracts.BundleInstalled:
			return nil
		case contracts.BundleReviewed:
			all, err := s.Store.All(ctx)
			bundle.Status = contracts.BundleInstalled
			return cmp.Or(err, check(*bundle), s.checkFree(all, *bundle), s.save(ctx, who, contracts.PluginInstalled, bundle))
		default:
			return contracts.InvalidPlugin.Errorf("%s %s was %s, and cannot be installed.", bundle.PluginID, bundle.Version, bundle.Status)
		}
	})
}

// checkFree keeps a version's name for the bytes that first had it, so that nobody consents to one thing and gets another.
func (s *Service) checkFree(all []contracts.Bundle, bundle contracts.Bundle) error {
	if _, taken := s.Compiled[bundle.PluginID]; taken {
		return contracts.Conflict.Errorf("This server is built with a plugin %s already.", bundle.PluginID)
	}
	if slices.ContainsFunc(all, func(other contracts.Bundle) bool {
		return other.ID != bundle.ID && other.PluginID == bundle.PluginID && other.Version == bundle.Version &&
			(other.Status == contracts.BundleInstalled || other.Status == contracts.BundleRevoked)
	}) {
		return contracts.Conflict.Errorf("%s %s has been installed from another file. Give this one a new version.", bundle.PluginID, bundle.Version)
	}
	return nil
}

// Revoke stops a version in every site, for good.
func (s *Service) Revoke(ctx context.Context, who contracts.Actor, id, reason string) (BundleItem, error) {
	var issues contracts.Issues
	issues.CheckText("reason", reason, maxReasonLength)
	return s.change(ctx, who, id, func(ctx context.Context, bundle *contracts.Bundle) error {
		if len(issues) > 0 || bundle.Status == contracts.BundleRevoked {
			return issues.Err()
		}
		if bundle.Status != contracts.BundleInstalled {
			return contracts.Conflict.Errorf("%s %s is not installed.", bundle.PluginID, bundle.Version)
		}
		choices, err := s.Choices.OfBundles(ctx)
		for _, choice := range choices {
			if string(choice.BundleID) == id && err == nil {
				err = s.Sites.Withdraw(ctx, who.In(choice.SiteID), choice.PluginID, id)
			}
		}
		bundle.Status, bundle.Reason = contracts.BundleRevoked, contracts.NullString(reason)
		return cmp.Or(err, s.Store.DropCode(ctx, id), s.save(ctx, who, contracts.PluginRevoked, bundle))
	})
}

// Discard forgets a version that was reviewed and never installed.
func (s *Service) Discard(ctx context.Context, who contracts.Actor, id string) error {
	_, err := s.change(ctx, who, id, func(ctx context.Context, bundle *contracts.Bundle) error {
		if bundle.Status != contracts.BundleReviewed {
			return contracts.Conflict.Errorf("%s %s was %s, and stays in the history.", bundle.PluginID, bundle.Version, bundle.Status)
		}
		return cmp.Or(s.Store.Delete(ctx, id), s.emit(ctx, who, contracts.PluginDiscarded, *bundle))
	})
	return err
}

func (s *Service) change(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, *contracts.Bundle) error) (BundleItem, error) {
	var bundle contracts.Bundle
	err := s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) (err error) {
		var found bool
		if bundle, found, err = s.Store.Get(ctx, id); !found {
			return cmp.Or[error](err, contracts.NotFound.Errorf("There is no such bundle."))
		}
		return fn(ctx, &bundle)
	})
	return s.item(ctx, bundle, err)
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, bundle *contracts.Bundle) error {
	bundle.UpdatedAt = s.Now()
	return cmp.Or(s.Store.Save(ctx, *bundle), s.emit(ctx, who, action, *bundle))
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, b contracts.Bundle) error {
	details := contracts.Details{"version": b.Version, "sha256": b.Sha256, "tier": b.Tier}
	if review := aiReviewOf(b); review != nil {
		details["aiVerdict"] = review.Verdict
	}
	return s.Emit(ctx, contracts.Change{Action: action, By: who.In(""), TargetID: b.PluginID, Details: details})
}
