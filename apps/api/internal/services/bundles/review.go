package bundles

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// maxCodeBytes fits a row of a backup, and is far more than a sandbox has the memory to run.
	maxCodeBytes = 16 << 20
	// devMark is in the version of a plugin that is being worked on.
	devMark = "+dev."
)

// IsDev reports whether a version came from a folder, for one site.
func IsDev(version string) bool { return strings.Contains(version, devMark) }

// Refusal turns a failure to read a bundle into one that names its cause.
func Refusal(err error) error {
	if errors.Is(err, pluginbundle.ErrUnreadable) {
		return contracts.InvalidPlugin.Errorf("%v", err)
	}
	return err
}

// Review scans a file and records what it found, whatever that is. A file that it has seen gives the same record.
func (s *Service) Review(ctx context.Context, who contracts.Actor, file io.Reader) (BundleItem, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return BundleItem{}, err
	}
	review, err := pluginbundle.Read(ctx, file, s.Sandboxes)
	if err != nil {
		return BundleItem{}, Refusal(err)
	}
	item, err := s.record(ctx, who, review)
	if err != nil || !s.RequiresAIReview || item.Status != contracts.BundleReviewed {
		return item, err
	}
	return s.AIReview(ctx, who, item.ID)
}

// Develop installs a folder as it now is, under a version of its own. One that is rejected is not recorded.
func (s *Service) Develop(ctx context.Context, who contracts.Actor, dir string) (BundleItem, error) {
	if err := s.Require(who, contracts.InstanceManage); err != nil {
		return BundleItem{}, err
	}
	review, err := pluginbundle.ReadDir(ctx, dir, s.Sandboxes)
	if err != nil || review.Tier == pluginbundle.Rejected {
		return BundleItem{PluginOffer: OfferIn(review), Status: contracts.BundleRejected}, Refusal(err)
	}
	release, _, _ := strings.Cut(review.Plugin.Manifest.Version, "+")
	review.Plugin.Manifest.Version = release + devMark + review.SHA256[:8]
	item, err := s.record(ctx, who, review)
	if err != nil {
		return item, err
	}
	// It is the operator's own work, and changes with every save, so no model is asked.
	return s.install(ctx, who, item.ID, func(contracts.Bundle) error { return nil })
}

// Tidy forgets the versions from Develop that no site has any more.
func (s *Service) Tidy(ctx context.Context, who contracts.Actor, pluginID string) error {
	return s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		all, unlisted := s.Store.All(ctx)
		choices, err := s.Choices.OfBundles(ctx)
		for _, b := range all {
			chosen := slices.ContainsFunc(choices, func(c contracts.SitePlugin) bool { return string(c.BundleID) == b.ID })
			if b.PluginID == pluginID && IsDev(b.Version) && b.Status == contracts.BundleInstalled && !chosen && err == nil {
				err = cmp.Or(s.Store.Delete(ctx, b.ID), s.emit(ctx, who, contracts.PluginDiscarded, b))
			}
		}
		return cmp.Or(unlisted, err)
	})
}

func (s *Service) record(ctx context.Context, who contracts.Actor, review pluginbundle.Review) (BundleItem, error) {
	definition, badDefinition := plugin.Encode(review.Plugin)
	findings, badFindings := plugin.Encode(review.Findings)
	code, err := plugin.Encode(review.Code)
	if len(code) > maxCodeBytes && review.Tier != pluginbundle.Rejected {
		err = contracts.InvalidPlugin.Errorf("The modules that the plugin imports must be at most %d MB.", maxCodeBytes>>20)
	}
	if err := cmp.Or(err, badDefinition, badFindings); err != nil {
		return BundleItem{}, err
	}
	// A rejected bundle may call itself anything.
	printable := func(text string) string {
		return contracts.Excerpt(strings.ToValidUTF8(strings.ReplaceAll(text, "\x00", ""), ""))
	}
	bundle := contracts.Bundle{
		ID: contracts.NewID(), PluginID: printable(review.Plugin.Manifest.ID), Version: printable(review.Plugin.Manifest.Version), Sha256: review.SHA256, Size: review.Size,
		Tier: string(review.Tier), Status: contracts.BundleReviewed, Findings: string(findings), Definition: string(definition), CreatedAt: s.Now(),
	}
	err = s.WriteInstance(ctx, who, contracts.InstanceManage, func(ctx context.Context) error {
		all, err := s.Store.All(ctx)
		// A rejection is looked at again, since the sandbox may only have been too busy to load the code.
		if known, found := contracts.Find(all, func(b contracts.Bundle) bool {
			return b.Sha256 == bundle.Sha256 && (b.Status != contracts.BundleRejected || b.Tier == bundle.Tier)
		}); found || err != nil {
			bundle = known
			return err
		}
		if review.Tier == pluginbundle.Rejected {
			bundle.Status = contracts.BundleRejected
			return s.save(ctx, who, contracts.PluginReviewed, &bundle)
		}
		return cmp.Or(s.checkFree(all, bundle), s.save(ctx, who, contracts.PluginReviewed, &bundle), s.Store.SaveCode(ctx, bundle.ID, string(code)))
	})
	return s.item(ctx, bundle, err)
}
