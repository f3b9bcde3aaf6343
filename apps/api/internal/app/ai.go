package app

import (
	"fmt"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/airepo"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/assist"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
)

func (in *infrastructure) openAI(options Options) (err error) {
	if options.Config.AI.DriverURL == "" {
		return nil
	}
	if in.model, err = ai.Open(options.Drivers.AI, options.Config.AI.DriverURL); err != nil {
		return fmt.Errorf("PILCROW_AI: %w", err)
	}
	in.onClose(in.model.Close)
	return nil
}

func (b *builder) buildAssist() {
	settings, usage := b.options.Config.AI, airepo.Usage{DB: b.db}
	b.Sites.Meters.AI = usage
	b.Assist = &assist.Service{
		Kernel: b.kernel, Client: b.model, Usage: usage, Sites: b.Sites.Store, Entries: b.Content, Files: b.Media, Limits: b.Limits, Logger: b.options.Logger,
		DailyQuota: settings.DailyQuota, MaxInputBytes: settings.MaxInputKB << 10, MaxTokens: settings.MaxTokens,
	}
}
