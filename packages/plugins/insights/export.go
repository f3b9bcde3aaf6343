package insights

import (
	"cmp"
	"strconv"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// maxExported keeps a file within what a route may answer.
const maxExported = 250_000

type exportQuestion struct {
	Day string `json:"day,omitempty"`
	// Hour narrows it, for a day with more events than a file holds.
	Hour *int `json:"hour,omitempty"`
}

func exportEvents(ctx *plugin.Context, _ plugin.Request, asked exportQuestion) (plugin.Response, error) {
	day := cmp.Or(asked.Day, dayOf(ctx.Now()))
	if _, err := time.Parse(time.DateOnly, day); err != nil || asked.Hour != nil && (*asked.Hour < 0 || *asked.Hour > 23) {
		return plugin.Response{}, plugin.Invalid("day must be like 2026-01-31, and hour from 0 to 23")
	}
	header := []string{"time", "collection", "id", "visitor", "type", "value"}
	return plugin.CSV("events-"+day+".csv", header, func(yield func([]string, error) bool) {
		rows := 0
		for stored, err := range plugin.Every[lot](ctx.Storage(raw), plugin.Query{Where: plugin.Where{"day": day}, Limit: 10}) {
			for _, row := range stored.rows(asked.Hour) {
				if rows++; !yield(row, nil) {
					return
				}
			}
			if rows > maxExported {
				err = plugin.Invalid("A file holds %d events. Ask for one hour, with hour=0 to 23.", maxExported)
			}
			if err != nil {
				yield(nil, err)
				return
			}
		}
	})
}

func (l lot) rows(hour *int) (rows [][]string) {
	for _, said := range l.Reports {
		if hour != nil && said.At.Hour() != *hour {
			continue
		}
		for _, e := range said.Events {
			value := e.Referrer + e.Target
			if number := e.Depth + e.Seconds; number > 0 {
				value = strconv.Itoa(number)
			}
			rows = append(rows, []string{said.At.Format(time.RFC3339), said.Entry.Collection, said.Entry.ID, said.Visitor, e.Type, value})
		}
	}
	return rows
}
