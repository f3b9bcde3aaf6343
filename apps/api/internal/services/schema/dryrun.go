package schema

import (
	"context"
	"errors"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// DryRun is what a change would have done. Nothing of it was kept.
type DryRun struct {
	WouldSucceed bool `json:"wouldSucceed"`
	Entries      int  `json:"entries" doc:"In the collection, counting the trash."`
	Values       *int `json:"values,omitempty" doc:"How many of them have a value for the field."`
	// These three say why it would be refused.
	Code    string   `json:"code,omitempty"`
	Message string   `json:"message,omitempty"`
	Broken  []string `json:"offendingEntries,omitempty" doc:"The first 20."`
}

var errRehearsed = errors.New("rehearsed")

// Rehearse makes a change to a collection, or to one of its fields, and takes it back.
// A refusal that the entries cause is part of the report; any other is an error, as it would be.
func (s *Service) Rehearse(ctx context.Context, who contracts.Actor, collection, field string, change func(context.Context) error) (report DryRun, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		c, err := s.find(ctx, who, collection)
		if err == nil {
			report.Entries, err = s.Tables.Count(ctx, c)
		}
		if f, exists := c.Field(field); err == nil && exists && f.Storage != contracts.StoreLinks {
			report.Values = new(int)
			*report.Values, err = s.Tables.Holding(ctx, c, f)
		}
		if err == nil {
			err = change(ctx)
		}
		if report.WouldSucceed = err == nil; report.WouldSucceed {
			return errRehearsed
		}
		return err
	})
	if refusal, refused := contracts.AsRefusal(err); refused {
		if broken, byEntries := refusal.Details.(BrokenRule); byEntries || refusal.Code == contracts.CollectionHasContent {
			report.Code, report.Message, report.Broken, err = refusal.Code.Name, refusal.Message, broken.Entries, nil
		}
	}
	if errors.Is(err, errRehearsed) {
		err = nil
	}
	return report, err
}
