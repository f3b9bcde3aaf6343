package monitor

import (
	"cmp"
	"math"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return math.Round((sorted[(len(sorted)-1)/2]+sorted[len(sorted)/2])*50) / 100
}

// p95 is by nearest rank.
func p95(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[(len(values)*95+99)/100-1]
}

// week is a page's last 7 days from one region. Its figures are of every request in them, and not of each measurement's figures.
type week struct {
	Path         string  `json:"path"`
	Region       string  `json:"region"`
	Measurements int     `json:"measurements"`
	Failures     int     `json:"failures"`
	ColdMS       float64 `json:"coldMs"`
	WarmMS       float64 `json:"warmMs"`
	P95MS        float64 `json:"p95Ms"`
	// Status is waiting, failing if the latest failed, slow if a median is over its threshold, or ok.
	Status string `json:"status"`
}

func weekOf(ctx *plugin.Context, given settings, path, region string) (week, error) {
	all, err := resultsOf(ctx, path, region, 7)
	all = slices.DeleteFunc(all, func(r result) bool { return r.Source == byHand })
	var cold, warm []float64
	for _, r := range all {
		if r.counts() {
			cold, warm = append(cold, r.ColdMS), append(warm, r.WarmMS...)
		}
	}
	w := week{path, region, len(all), len(all) - len(cold), median(cold), median(warm), p95(warm), "ok"}
	switch {
	case len(all) == 0:
		w.Status = "waiting"
	case all[len(all)-1].Error != "":
		w.Status = "failing"
	case w.ColdMS > given.ColdMS || w.WarmMS > given.WarmMS:
		w.Status = "slow"
	}
	return w, err
}

func weeksOf(ctx *plugin.Context, given settings, from []string) ([]week, error) {
	all := []week{}
	for _, path := range given.paths() {
		for _, region := range from {
			w, err := weekOf(ctx, given, path, region)
			if err != nil {
				return nil, err
			}
			all = append(all, w)
		}
	}
	return all, nil
}

func summarise(ctx *plugin.Context, _ plugin.Request, _ struct{}) (summary plugin.List[week], _ error) {
	given, err := plugin.SettingsAs[settings](ctx)
	from, noRegions := regionsOf(ctx)
	if err = cmp.Or(err, noRegions); err == nil {
		summary.Items, err = weeksOf(ctx, given, from)
	}
	return summary, err
}
