package schema

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// DryRun is what a change would have done. Nothing of it was kept.
type DryRun struct {
	WouldSucceed bool `json:"wouldSucceed"`
	Entries      int  `json:"entries" doc:"In the collection, counting the trash."`
	Values       *int `json:"values,omitempty" doc:"How many of them have a value for the field."`
	// These three say why it would be refused.
	Code         string   `json:"code,omitempty"`
	Message      string   `json:"message,omitempty"`
	Broken       []string `json:"offendingEntries,omitempty" doc:"The first 20."`
	Unfit        int      `json:"unfit,omitempty" doc:"How many have a value that the changed field would refuse when they are next published."`
	UnfitEntries []string `json:"unfitEntries,omitempty" doc:"The first 20."`
}

// Rehearse makes a change to a collection, or to one of its fields, and takes it back.
// A refusal that the entries cause is part of the report; any other is an error, as it would be.
func (s *Service) Rehearse(ctx context.Context, who contracts.Actor, collection, field string, change func(context.Context) error) (report DryRun, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		c, err := s.find(ctx, who, collection)
		if err == nil {
			report.Entries, err = s.Tables.Count(ctx, c)
		}
		f, exists := c.Field(field)
		if err == nil && exists && f.Storage != contracts.StoreLinks {
			report.Values = new(int)
			*report.Values, err = s.Tables.Holding(ctx, c, f)
		}
		if err == nil {
			err = change(ctx)
		}
		if err == nil && report.Values != nil {
			err = s.countUnfit(ctx, c, f.ID, &report)
		}
		if report.WouldSucceed = err == nil; report.WouldSucceed {
			return contracts.ErrRehearsed
		}
		return err
	})
	if refusal, refused := contracts.AsRefusal(err); refused {
		if broken, byEntries := refusal.Details.(BrokenRule); byEntries || refusal.Code == contracts.CollectionHasContent {
			report.Code, report.Message, report.Broken, err = refusal.Code.Name, refusal.Message, broken.Entries, nil
		}
	}
	return report, contracts.UnlessRehearsed(err)
}

// countUnfit holds each row's value to a field as it now is, if it still is.
func (s *Service) countUnfit(ctx context.Context, before contracts.Collection, fieldID string, report *DryRun) error {
	c, err := s.Catalog.CollectionByID(ctx, before.SiteID, before.ID)
	f, kept := c.FieldByID(fieldID)
	if err != nil || !kept {
		return err
	}
	return s.Tables.EachValue(ctx, c, f, func(entryID string, value json.RawMessage) {
		var issues contracts.Issues
		if fieldtypes.Parse(f.FieldOptions, f.Slug, value, &issues); len(issues) == 0 {
			return
		}
		if report.Unfit++; report.Unfit <= maxOffenders {
			report.UnfitEntries = append(report.UnfitEntries, entryID)
		}
	})
}
