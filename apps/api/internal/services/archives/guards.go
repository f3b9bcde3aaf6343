package archives

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Plugins holds which plugins a site has.
type Plugins interface {
	All(ctx context.Context, siteID string) ([]contracts.SitePlugin, error)
	Save(ctx context.Context, choice contracts.SitePlugin) error
}

// guard is a plugin that withholds entries from a site's readers.
type guard struct {
	ID      string `json:"id"`
	Version string `json:"version"`
}

func (s *Service) guardsOf(ctx context.Context, siteID string) (guards []guard, _ error) {
	all, err := s.Plugins.All(ctx, siteID)
	for _, choice := range all {
		if choice.Enabled && choice.Guards {
			guards = append(guards, guard{choice.PluginID, choice.Version})
		}
	}
	return guards, err
}

// awaitGuards closes delivery until each is enabled here or disabled. Otherwise a move would publish what they withheld.
func (s *Service) awaitGuards(ctx context.Context, p placement) error {
	for _, g := range p.Guards {
		err := s.Plugins.Save(ctx, contracts.SitePlugin{
			SiteID: p.to, PluginID: g.ID, Version: g.Version, Enabled: true, Guards: true, Activation: contracts.NewID(),
			BundleID: "elsewhere", // no bundle has this id, so it cannot run
		})
		if err != nil {
			return err
		}
	}
	return nil
}
