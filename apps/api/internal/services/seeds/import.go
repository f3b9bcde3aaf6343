package seeds

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Service reads and writes seeds.
type Service struct{ *intake.Site }

// Options narrows an import.
type Options struct {
	// Collection imports that collection alone.
	Collection string
	// NoMedia asks for no file to be fetched.
	NoMedia bool
	// DryRun does everything, and then keeps none of it.
	DryRun bool
	// Folder is where the seed is, for the files that it names by path.
	Folder fs.FS
}

// run is one import under way.
type run struct {
	*Service
	Options
	who    contracts.Actor
	seed   seed
	report *contracts.Report
	// leftOut holds "collection.field" for each field that was not imported.
	leftOut map[string]bool
	// files holds each file that a new entry names.
	files map[mediaSource]fetched
	// These three go from the file's ids to the site's.
	entries            map[string]placed
	termIDs, bylineIDs map[string]string
	unfinished         *[]unfinished
}

// Import adds what the file has and the site lacks, in one transaction. It
// overwrites nothing, so importing twice is safe. One bad part refuses the whole file.
func (s *Service) Import(ctx context.Context, who contracts.Actor, file io.Reader, options Options) (contracts.Report, error) {
	text, err := intake.ReadJSON(file, "seed file", MaxBytes)
	if err != nil {
		return contracts.Report{}, err
	}
	// Files are fetched outside the transaction. A rehearsal finds which are needed, and that the rest is sound.
	files := map[mediaSource]fetched{}
	if !options.DryRun && !options.NoMedia && bytes.Contains(text, []byte(`"$media"`)) {
		rehearsal := options
		rehearsal.DryRun = true
		if _, err := s.attempt(ctx, who, text, rehearsal, files); err != nil {
			return contracts.Report{}, err
		}
		files = s.fetchAll(ctx, who, options.Folder, slices.Collect(maps.Keys(files)))
	}
	return s.attempt(ctx, who, text, options, files)
}

func (s *Service) attempt(ctx context.Context, who contracts.Actor, text []byte, options Options, files map[mediaSource]fetched) (contracts.Report, error) {
	report := contracts.Report{DryRun: options.DryRun, Format: contracts.FormatSeed, NotImported: contracts.Omissions{}}
	parsed, err := parse(text)
	if err != nil {
		return report, err
	}
	r := run{
		Service: s, Options: options, who: who, seed: parsed, report: &report, leftOut: map[string]bool{}, files: files,
		entries: map[string]placed{}, termIDs: map[string]string{}, bylineIDs: map[string]string{}, unfinished: new([]unfinished),
	}
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		if err := r.importAll(ctx); err != nil || !options.DryRun {
			return err
		}
		return contracts.ErrRehearsed
	})
	return report, contracts.UnlessRehearsed(err)
}

func (r run) importAll(ctx context.Context) error {
	if r.Collection == "" {
		r.seed.omitOtherSections(r.report)
		if err := r.importSettings(ctx); err != nil {
			return within("settings", err)
		}
	} else if err := r.narrow(); err != nil {
		return err
	}
	for _, step := range []func(context.Context) error{
		r.importSchema, all("taxonomies", r.seed.Taxonomies, r.importTaxonomy), all("bylines", r.seed.Bylines, r.importByline), r.importContent, r.finish,
		all("menus", r.seed.Menus, r.importMenu), all("redirects", r.seed.Redirects, r.importRedirect),
		all("sections", r.seed.Sections, r.importSection), all("widgetAreas", r.seed.WidgetAreas, r.importArea),
	} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// all is the step that imports a section of the file.
func all[T any](section string, items []T, add func(context.Context, T) error) func(context.Context) error {
	return func(ctx context.Context) error {
		return each(section, items, func(item T) error { return add(ctx, item) })
	}
}

func (r run) importContent(ctx context.Context) error {
	for _, slug := range slices.Sorted(maps.Keys(r.seed.Content)) {
		if err := r.importEntries(ctx, slug); err != nil {
			return within("content."+contracts.Excerpt(slug), err)
		}
	}
	return nil
}

// narrow keeps one collection, and what its entries may name.
func (r *run) narrow() error {
	r.seed.Menus, r.seed.Redirects, r.seed.Sections, r.seed.WidgetAreas = nil, nil, nil, nil
	r.seed.Collections = slices.DeleteFunc(r.seed.Collections, func(c seedCollection) bool { return c.Slug != r.Collection })
	maps.DeleteFunc(r.seed.Content, func(slug string, _ []seedEntry) bool { return slug != r.Collection })
	if len(r.seed.Collections)+len(r.seed.Content) == 0 {
		return contracts.NotFound.Errorf("The file has no collection %q.", r.Collection)
	}
	return nil
}

func (r run) importSettings(ctx context.Context) error {
	current, err := r.Settings.Get(ctx, r.who)
	if err != nil {
		return err
	}
	missing := contracts.Settings{}
	// The file's language becomes that of a site that has said nothing, and has no entries in another.
	collections, err := r.Schema.Collections(ctx, r.who)
	if locale := r.seed.DefaultLocale; err == nil && locale != "" && locale != contracts.DefaultLocale && len(collections) == 0 && current["defaultLocale"] == nil && current["locales"] == nil {
		missing["defaultLocale"] = contracts.JSONString(locale)
	}
	for _, name := range slices.Sorted(maps.Keys(r.seed.Settings)) {
		switch {
		case !settings.Known(name):
			r.report.Omit("the setting "+name, 1, "Pilcrow has no such setting")
		case len(settings.FilesNamed(contracts.Settings{name: r.seed.Settings[name]})) > 0:
			r.report.Omit("the setting "+name, 1, "it names a file of another library")
		case current[name] != nil:
			r.report.Settings.Existing++
		case !contracts.NoValue(r.seed.Settings[name]):
			missing[name] = r.seed.Settings[name]
			r.report.Settings.Created++
		}
	}
	_, err = r.Settings.Update(ctx, r.who, missing)
	return err
}

// within says where in the file a refusal arose.
func within(place string, err error) error {
	if refusal, ok := contracts.AsRefusal(err); ok {
		return refusal.Code.Errorf("%s: %s", place, refusal.Message).With(refusal.Details)
	}
	return err
}
