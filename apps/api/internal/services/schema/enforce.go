package schema

import (
	"cmp"
	"context"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// BrokenRule is the details of a schema change that existing entries stand in the way of.
type BrokenRule struct {
	Issues contracts.Issues `json:"issues"`
	// Entries holds the ids of the first few.
	Entries []string `json:"entries"`
}

// enforce checks existing entries against the rules that f has and before had not,
// and gives f the index it needs.
func (s *Service) enforce(ctx context.Context, c contracts.Collection, before contracts.FieldOptions, f contracts.Field) error {
	if f.Storage == contracts.StoreLinks {
		return nil
	}
	indexedBy := "unique"
	if f.Indexed {
		indexedBy = "indexed"
	}
	for _, rule := range []struct {
		isNew     bool
		offenders func(context.Context, contracts.Collection, contracts.Field) ([]string, error)
		path, why string
	}{
		{f.NeedsValue() && !before.NeedsValue(), s.Tables.Lacking, "required", "have no value"},
		{f.Unique && (!before.Unique || f.Translatable != before.Translatable), s.Tables.Repeating, "unique", "share a value"},
		{!f.Translatable && before.Translatable, s.Tables.Diverging, "translatable", "differ from their translations"},
		{f.HasIndex() && !before.HasIndex(), s.Tables.Overlong, indexedBy, fmt.Sprintf("have a value over %d bytes", contracts.MaxIndexedBytes)},
	} {
		if !rule.isNew {
			continue
		}
		ids, err := rule.offenders(ctx, c, f)
		if err := cmp.Or(err, errBroken(contracts.FieldRequiresMigration, rule.path, rule.why, ids)); err != nil {
			return err
		}
	}
	if f.HasIndex() == before.HasIndex() {
		return nil
	}
	return s.Tables.SetIndex(ctx, c, f, f.HasIndex())
}
