package insights

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"math"
	"strconv"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

func admin(ctx *plugin.Context, _ plugin.Request, in blocks.Interaction) (blocks.Reply, error) {
	switch {
	case in.Page == "widget:week":
		week, err := figuresOf(ctx, 7, "")
		return blocks.Show(blocks.Stats(trends(week)[:3]...), chart(week, 160)), err
	case in.Entry != nil:
		month, err := figuresOf(ctx, 30, cmp.Or(in.Entry.ID, "none"))
		if month.Totals.Views == 0 {
			return blocks.Show(blocks.Context("Nobody has viewed it.")), err
		}
		return blocks.Show(append([]blocks.Block{blocks.Stats(trends(month)...)}, funnel(month.Totals)...)...), err
	}
	var chosen string
	_ = json.Unmarshal(in.Value, &chosen) // without one it is the default
	days, _ := strconv.Atoi(chosen)
	asked := period{days}
	if err := asked.Validate(); err != nil {
		return blocks.Reply{}, plugin.Invalid("%v", err)
	}
	return page(ctx, asked.Days)
}

func page(ctx *plugin.Context, days int) (blocks.Reply, error) {
	found, noFigures := figuresOf(ctx, days, "")
	ranked, noRanking := rankingOf(ctx, days)
	var periods []plugin.Option
	for _, count := range []string{"7", "30", "90", "365"} {
		periods = append(periods, plugin.Option{Value: count, Label: "The last " + count + " days"})
	}
	markup := fmt.Sprintf(`<script src="%s" data-collection="posts" data-id="ID or slug" defer></script>`, html.EscapeString(ctx.RouteURL("beacon.js", nil)))
	return blocks.Show(
		blocks.Actions(blocks.Choice("select", "period", "Period", periods...).With("initial_value", strconv.Itoa(days))),
		blocks.Stats(trends(found)...),
		chart(found, 260),
		blocks.Header("Top posts"), postsTable(leaders(ranked.Posts, 20)),
		blocks.Columns(
			append([]blocks.Block{blocks.Header("How far people scroll")}, funnel(found.Totals)...),
			[]blocks.Block{blocks.Header("Referrers"), namesTable("Site", "Views", ranked.Referrers)},
			[]blocks.Block{blocks.Header("Internal clicks"), namesTable("To", "Clicks", ranked.Targets)},
		),
		blocks.Context("Days are in UTC, and changes are against as many days before. Visitors are an estimate, in which somebody counts once for each day."),
		blocks.Accordion("Put the beacon on your site", blocks.Code(markup)).With("default_open", found.Totals.Views+found.Previous.Views == 0),
		blocks.Actions(blocks.Download("Download today's events", "events", nil)),
	), errors.Join(noFigures, noRanking)
}

func trends(found figures) []blocks.Fact {
	now, before := found.Totals, found.Previous
	attention := trend("Attention a view", now.attention(), before.attention())
	attention.Value = clock(now.attention())
	return []blocks.Fact{
		trend("Views", now.Views, before.Views), trend("Visitors", now.Visitors, before.Visitors), trend("Reads", now.Reads, before.Reads),
		trend("Engaged views", now.Engaged, before.Engaged), attention, trend("Internal clicks", now.Clicks, before.Clicks),
	}
}

func trend(label string, now, before int) blocks.Fact {
	fact := blocks.Fact{Label: label, Value: now}
	if before > 0 {
		change := int(math.Round(100 * float64(now-before) / float64(before)))
		fact.Trend, fact.Description = []string{"down", "neutral", "up"}[1+cmp.Compare(change, 0)], fmt.Sprintf("%+d%%", change)
	}
	return fact
}

func (t tally) attention() int { return t.Seconds / max(t.Views, 1) }

func clock(seconds int) string { return fmt.Sprintf("%d:%02d", seconds/60, seconds%60) }

func chart(found figures, height int) blocks.Block {
	views, visitors, reads := blocks.Series{Name: "Views"}, blocks.Series{Name: "Visitors"}, blocks.Series{Name: "Reads"}
	for _, day := range found.Series {
		midnight, _ := time.Parse(time.DateOnly, day.Day) // dayOf wrote it
		// Noon has that date in nearly every zone.
		noon := midnight.Add(12 * time.Hour)
		views.Add(noon, float64(day.Views))
		visitors.Add(noon, float64(day.Visitors))
		reads.Add(noon, float64(day.Reads))
	}
	return blocks.Chart("line", views, visitors, reads).WithConfig("height", height)
}

func funnel(sum tally) (meters []blocks.Block) {
	for i, depth := range depths {
		meters = append(meters, blocks.Meter(fmt.Sprintf("To %d%%", depth), float64(min(sum.Scroll[i], sum.Views)), float64(max(sum.Views, 1))))
	}
	return meters
}

func postsTable(posts []post) blocks.Block {
	type row struct {
		post
		Attention string `json:"attention"`
	}
	rows := make([]row, len(posts))
	for i, p := range posts {
		p.Title = cmp.Or(p.Title, p.Slug, p.ID)
		rows[i] = row{p, clock(p.attention())}
	}
	number := func(key, label string) blocks.Column {
		return blocks.Column{Key: key, Label: label, Format: "number", Sortable: true}
	}
	return blocks.Table([]blocks.Column{
		{Key: "title", Label: "Entry"}, number("views", "Views"), number("visitors", "Visitors"), number("engagedViews", "Engaged"), number("reads", "Reads"), number("attention", "Attention"),
	}, rows).With("empty_text", "Nothing has been viewed in these days.")
}

func namesTable(name, unit string, all counts) blocks.Block {
	return blocks.Table([]blocks.Column{{Key: "name", Label: name}, {Key: "count", Label: unit, Format: "number"}}, all.top(namesListed))
}
