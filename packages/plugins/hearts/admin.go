package hearts

import (
	"cmp"
	"fmt"
	"html"
	"slices"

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
	models, noModels := ctx.Content.Collections()
	err = cmp.Or(err, noModels)
	for i := 0; i < len(top.Items) && err == nil; i++ {
		top.Items[i].EntryRef, err = asItIsNow(ctx, top.Items[i].EntryRef, models)
	}
	table := blocks.Table(columns, top.Items).With("empty_text", "Nobody has given a heart yet.")
	if isWidget {
		return blocks.Show(table), err
	}
	markup := fmt.Sprintf("<script src=\"%s\" defer></script>\n<pilcrow-heart collection=\"posts\" entry=\"ID or slug\"></pilcrow-heart>", html.EscapeString(ctx.RouteURL("heart.js", nil)))
	return blocks.Show(table.Paged(top.Cursor), blocks.Accordion("Put the button on your site", blocks.Code(markup))), err
}

// asItIsNow looks in every collection for an entry whose own has been renamed.
func asItIsNow(ctx *plugin.Context, known plugin.EntryRef, models []plugin.Model) (plugin.EntryRef, error) {
	entry, err := ctx.Content.Public(known.Collection, known.ID)
	isRenamed := !slices.ContainsFunc(models, func(model plugin.Model) bool { return model.Slug == known.Collection })
	for i := 0; isRenamed && entry == nil && err == nil && i < len(models); i++ {
		entry, err = ctx.Content.Public(models[i].Slug, known.ID)
	}
	if entry == nil {
		known.Title = cmp.Or(known.Title, known.Slug, known.ID) + " (not published)"
		return known, err
	}
	entry.Title = cmp.Or(entry.Title, entry.Slug, entry.ID)
	return entry.EntryRef, nil
}
