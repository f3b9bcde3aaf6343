package seeds

import (
	"context"
	"embed"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

//go:embed sample
var sample embed.FS

// ImportSample gives a site a small journal to try things on. Like any import, it overwrites nothing.
func (s *Service) ImportSample(ctx context.Context, who contracts.Actor) (contracts.Report, error) {
	file, err := sample.Open("sample/seed.json")
	if err != nil {
		return contracts.Report{}, err
	}
	defer file.Close()
	return s.Import(ctx, who, file, Options{Folder: sample})
}
