package monitor

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func (s settings) charts(all []result, marks []deploy) []blocks.Block {
	cold, warm, slowest := blocks.Series{Name: "Cold"}, blocks.Series{Name: "Warm median"}, blocks.Series{Name: "Warm p95"}
	for _, r := range all {
		if r.counts() {
			cold.Add(r.At, r.ColdMS)
			warm.Add(r.At, median(r.WarmMS))
			slowest.Add(r.At, p95(r.WarmMS))
		}
	}
	if len(cold.Data) == 0 {
		return []blocks.Block{blocks.Empty("There is nothing to chart yet", "Pages are measured every 30 minutes, and after each deploy.")}
	}
	var markers []blocks.Block
	for _, mark := range marks {
		markers = append(markers, blocks.Block{"at": mark.At.UnixMilli(), "label": mark.Commit[:7]})
	}
	chart := func(name string, threshold float64, series ...blocks.Series) blocks.Block {
		return blocks.Chart("line", series...).WithConfig("height", 200).WithConfig("y_axis_name", name).WithConfig("markers", markers).
			WithConfig("thresholds", []blocks.Block{{"value": threshold, "label": "Threshold"}})
	}
	return []blocks.Block{chart("Cold, ms", s.ColdMS, cold), chart("Warm, ms", s.WarmMS, warm, slowest)}
}

func latest(all []result) []blocks.Block {
	if len(all) == 0 {
		return nil
	}
	type row struct {
		At     time.Time `json:"at"`
		Source string    `json:"source"`
		Cold   float64   `json:"cold,omitempty"`
		Warm   float64   `json:"warm,omitempty"`
		P95    float64   `json:"p95,omitempty"`
		Error  string    `json:"error"`
	}
	var rows []row
	for _, r := range slices.Backward(all[max(len(all)-10, 0):]) {
		rows = append(rows, row{r.At, strings.TrimSpace(fmt.Sprintf("%s %.7s", r.Source, r.Commit)), r.ColdMS, median(r.WarmMS), p95(r.WarmMS), r.Error})
	}
	return append([]blocks.Block{blocks.Header("Latest measurements"), blocks.Table([]blocks.Column{
		{Key: "at", Label: "When", Format: "relative_time"}, {Key: "source", Label: "Occasion"}, ms("cold", "Cold"), ms("warm", "Warm"), ms("p95", "p95"), {Key: "error", Label: "Failure"},
	}, rows)}, timings(all[len(all)-1].measurement)...)
}

func describe(r result) []blocks.Block {
	if r.Error != "" {
		return []blocks.Block{blocks.Banner("error", r.Path+" could not be measured", r.Error)}
	}
	return append([]blocks.Block{blocks.Stats(
		blocks.Fact{Label: "Cold, ms", Value: r.ColdMS}, blocks.Fact{Label: "Warm median, ms", Value: median(r.WarmMS)}, blocks.Fact{Label: "Warm p95, ms", Value: p95(r.WarmMS)},
	)}, timings(r.measurement)...)
}

func timings(m measurement) []blocks.Block {
	type row struct {
		Request string `json:"request"`
		timing
	}
	var rows []row
	for i, t := range slices.Concat(m.ColdTimings, m.WarmTimings) {
		rows = append(rows, row{map[bool]string{true: "Cold", false: "Warm"}[i < len(m.ColdTimings)], t})
	}
	if len(rows) == 0 {
		return nil
	}
	return []blocks.Block{blocks.Header("Server-Timing"), blocks.Table([]blocks.Column{
		{Key: "request", Label: "Request"}, {Key: "name", Label: "Metric"}, ms("ms", "Duration"), {Key: "description", Label: "Description"},
	}, rows)}
}
