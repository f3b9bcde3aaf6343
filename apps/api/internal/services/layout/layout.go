// Package layout keeps what a site shows around its entries: sections, and widgets in their areas.
package layout

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxLabelLength       = 200
	maxDescriptionLength = 2000
)

// Service manages sections and widget areas.
type Service struct {
	contracts.Kernel
	Sections contracts.Shelf[contracts.Section]
	Areas    contracts.Shelf[contracts.WidgetArea]
	Files    entries.Files
}

func richText() contracts.FieldOptions { return contracts.FieldOptions{Type: "portableText"} }

func checkRichText(content json.RawMessage, issues *contracts.Issues) json.RawMessage {
	return fieldtypes.Parse(richText(), "content", content, issues)
}

// forReaders gives some rich texts their files' URLs and their format, in place.
func (s *Service) forReaders(ctx context.Context, siteID string, format fieldtypes.Format, texts ...*json.RawMessage) error {
	holder := contracts.Collection{SiteID: siteID, Fields: []contracts.Field{{Slug: "content", Storage: contracts.StoreJSON, FieldOptions: richText()}}}
	all := contracts.Map(texts, func(text *json.RawMessage) contracts.Data { return contracts.Data{"content": *text} })
	err := s.Files.Present(ctx, holder, true, all...)
	format.Apply(holder, all...)
	for i, text := range texts {
		*text = all[i]["content"]
	}
	return err
}

// checkFree refuses a name that another thing on a shelf has.
func checkFree[T interface{ Key() string }](ctx context.Context, shelf contracts.Shelf[T], own contracts.Owned, path, name string) error {
	if holders, err := shelf.Under(ctx, own.SiteID, name); err != nil || len(holders) > 0 && holders[0].Key() != own.ID {
		return cmp.Or(err, contracts.Conflict.At(path, contracts.IssueNotUnique, "%q is taken", name))
	}
	return nil
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, id, name string) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: id, Details: contracts.Details{"name": name}, Outdates: []string{contracts.LayoutTag.Of(id)}})
}
