package tabular

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bylines"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/taxonomies"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// ownLinks is a row's references to its own collection, which wait until every row is in.
type ownLinks struct {
	row            int
	origin, locale string
	keys           map[string][]string
}

func (in *importer) write(ctx context.Context, found contracts.Report) error {
	if err := in.Note(ctx, found); err != nil {
		return err
	}
	var waiting []ownLinks
	repeats := map[string]int{}
	in.phase = "entries"
	for row, err := range in.table.Rows {
		if err != nil {
			return err
		} else if in.faulty[row.Number] {
			continue
		}
		r := in.read(row)
		// Two rows that say the same are two entries.
		if repeats[r.Origin]++; repeats[r.Origin] > 1 {
			r.Origin = intake.Origin(r.Origin, fmt.Sprint(repeats[r.Origin]))
		}
		own := maps.Clone(r.references)
		if maps.DeleteFunc(own, func(slug string, _ []string) bool { f, _ := in.c.Field(slug); return !in.isOwn(f) }); len(own) > 0 {
			waiting = append(waiting, ownLinks{r.row, r.Origin, r.Locale, own})
		}
		if in.format == contracts.FormatXLSX { // which was read whole
			in.Tell(contracts.Progress{Phase: in.phase, Done: int64(len(repeats)), Total: in.rows})
		}
		if err := in.Do(ctx, in.task(r)); err != nil {
			return err
		}
	}
	for _, links := range waiting {
		if err := in.Do(ctx, intake.Task{What: "references", Name: fmt.Sprint("row ", links.row), Write: func(ctx context.Context, _ *contracts.Report) error { return in.link(ctx, links) }}); err != nil {
			return err
		}
	}
	return in.Flush(ctx)
}

// holder finds the entry that a row is already. It is its own if the row came from it, or made it.
func (in *importer) holder(ctx context.Context, r *record) (entry contracts.Entry, exists, isOwn bool, err error) {
	for _, origin := range contracts.Where([]string{r.Origin, r.alias}, func(origin string) bool { return origin != "" }) {
		if entry, exists, err = in.EntryFrom(ctx, r.Collection, origin); exists || err != nil {
			return entry, exists, true, err
		}
	}
	if entry, exists, err = in.Entry(ctx, contracts.EntryRef{Collection: r.Collection, Key: r.id}); exists || err != nil {
		return entry, exists, true, err
	}
	entry, exists, err = in.Entry(ctx, contracts.EntryRef{Collection: r.Collection, Key: r.Slug, Locale: r.Locale})
	return entry, exists, false, err
}

// differs compares the plain values that a row has. The others can be spelt in many ways.
func (in *importer) differs(r *record, entry contracts.Entry) bool {
	return slices.ContainsFunc(in.c.Stored, func(f contracts.Field) bool {
		value, said := r.Data[f.Slug]
		return said && f.Storage != contracts.StoreJSON && gjson.ParseBytes(value).String() != gjson.ParseBytes(entry.Data[f.Slug]).String()
	})
}

func (in *importer) task(r *record) intake.Task {
	size, name := 0, fmt.Sprint("row ", r.row)
	for _, value := range r.Data {
		size += len(value)
	}
	return intake.Task{
		What: "rows", Name: name, Bytes: size,
		Prepare: func(ctx context.Context, notes *contracts.Report) error {
			_, exists, _, err := in.holder(ctx, r)
			if exists || err != nil {
				return err
			}
			err = in.resolve(ctx, r, true)
			if *notes = r.notes; len(r.faults) > 0 {
				return cmp.Or(err, contracts.Invalid(r.faults[0].column, "%s", r.faults[0].reason))
			}
			return err
		},
		Write: func(ctx context.Context, notes *contracts.Report) error {
			entry, exists, isOwn, err := in.holder(ctx, r)
			if !exists && err == nil {
				return in.create(ctx, notes, r)
			}
			if notes.Entries.Existing++; !isOwn {
				notes.Omit("rows", 1, "an entry has that slug already, and is left as it was", name+": "+r.Slug)
			} else if in.differs(r, entry) {
				notes.Omit("changes to rows", 1, "their entries have other values, and are left as they were", name)
			}
			return err
		},
	}
}

func (in *importer) create(ctx context.Context, notes *contracts.Report, r *record) error {
	arrival := r.Arrival
	// A slug that is derived must not be one that a later row asks for.
	if derived := slugs.Derive(in.c.TitleOf(r.Data)); r.Slug == "" && in.rowOfSlug[slugKey(r.Locale, derived)] > 0 {
		arrival.Slug = derived + "-" + r.Origin[:6]
	}
	arrival.Taxonomies = map[string][]string{}
	for _, taxonomy := range slices.Sorted(maps.Keys(r.terms)) {
		for _, name := range r.terms[taxonomy] {
			id, err := in.term(ctx, notes, taxonomy, name)
			if arrival.Taxonomies[taxonomy] = append(arrival.Taxonomies[taxonomy], id); err != nil {
				return err
			}
		}
	}
	var credits []contracts.CreditInput
	for _, name := range r.bylines {
		id, err := in.byline(ctx, notes, name)
		if err != nil {
			return err
		} else if credit := (contracts.CreditInput{BylineID: id}); !slices.Contains(credits, credit) {
			credits = append(credits, credit)
			arrival.Bylines = &credits
		}
	}
	entry, err := in.Adopt(ctx, notes, arrival)
	if err != nil || r.alias == "" || in.DryRun {
		return err
	}
	return in.Remember(ctx, r.alias, entry.ID)
}

// spellings is a name as a slug, and then as a label.
func spellings(name string) []string {
	return contracts.Where([]string{slugs.Normalize(name), slugs.Derive(name)}, func(slug string) bool { return slug != "" })
}

// isFirst keeps a dry run from counting one new thing for every row that names it.
func (in *importer) isFirst(parts ...string) bool {
	key := intake.Origin(parts...)
	defer func() { in.rehearsed[key] = in.DryRun }()
	return !in.rehearsed[key]
}

func (in *importer) term(ctx context.Context, notes *contracts.Report, taxonomy, name string) (id string, err error) {
	for _, slug := range spellings(name) {
		if term, found, err := in.Term(ctx, taxonomy, slug); found || err != nil {
			return term.ID, err
		}
	}
	if in.isFirst(taxonomy, slugs.Derive(name)) {
		err = in.Add(&notes.Terms, false, func() error {
			term, err := in.Taxonomies.CreateTerm(ctx, in.Who, taxonomy, taxonomies.NewTerm{TermPatch: taxonomies.TermPatch{Label: &name}})
			id = term.ID
			return err
		})
	}
	return id, err
}

func (in *importer) byline(ctx context.Context, notes *contracts.Report, name string) (id string, err error) {
	for _, slug := range spellings(name) {
		if byline, found, err := in.Byline(ctx, slug); found || err != nil {
			return byline.ID, err
		}
	}
	if in.isFirst("", slugs.Derive(name)) {
		err = in.Add(&notes.Bylines, false, func() error {
			byline, err := in.Bylines.Create(ctx, in.Who, bylines.NewByline{BylinePatch: bylines.BylinePatch{DisplayName: &name}})
			id = byline.ID
			return err
		})
	}
	return id, err
}

func (in *importer) link(ctx context.Context, links ownLinks) error {
	return in.LinkOnce(ctx, in.c.Slug, links.origin, func() (references map[string][]string, err error) {
		references = map[string][]string{}
		for slug, keys := range links.keys {
			f, _ := in.c.Field(slug)
			if references[slug], err = in.targets(ctx, f, keys, links.locale); err != nil {
				return nil, err
			}
		}
		return references, nil
	})
}
