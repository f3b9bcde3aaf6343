package hearts

import (
	"cmp"
	"fmt"
	"html"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/plugin/blocks"
)

var columns = []blocks.Column{{Key: "title", Label: "Entry"}, {Key: "collection", Label: "Collection"}, {Key: "count", Label: "Hearts", Format: "number"}}

func showTop(ctx *plugin.Context, _ plugin.Request, in blocks.Interaction) (blocks.Reply, error) {
	query := plugin.Query{Where: plugin.Where{"count": plugin.Range{Gt: 0}}, OrderBy: []string{"-count"}, Limit: 25, Cursor: in.Cursor()}
	isWidget := in.Page == "widget:top"
	if isWidget {
		query.Limit = 5
	}
	top, err := plugin.Find[total](ctx.Storage(totals), query)
	for i := 0; i < len(top.Items) && err == nil; i++ {
		top.Items[i].Title, err = titleOf(ctx, top.Items[i].EntryRef)
	}
	table := blocks.Table(columns, top.Items).With("empty_text", "Nobody has given a heart yet.")
	if isWidget {
		return blocks.Show(table), err
	}
	markup := fmt.Sprintf("<script src=\"%s\" defer></script>\n<pilcrow-heart collection=\"posts\" entry=\"ID or slug\"></pilcrow-heart>", html.EscapeString(ctx.RouteURL("heart.js", nil)))
	return blocks.Show(table.Paged(top.Cursor), blocks.Accordion("Put the button on your site", blocks.Code(markup))), err
}

func titleOf(ctx *plugin.Context, known plugin.EntryRef) (string, error) {
	entry, err := ctx.Content.Public(known.Collection, known.ID)
	if entry == nil {
		return cmp.Or(known.Title, known.Slug, known.ID) + " (not published)", err
	}
	return cmp.Or(entry.Title, entry.Slug, entry.ID), nil
}
