package blogs

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/wxr"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// wordpress holds what posts refer to. The posts themselves are streamed, once to learn that and once to write them.
type wordpress struct {
	*blog
	site     wxr.Blog
	uploads  uploads
	patterns map[string]string
	types    map[string]*postType
	// termsByID and termGroups are for menus and translations.
	termsByID  map[string]knownTerm
	termGroups []string
	menus      []*menu
	menuItems  []unaimedItem
	// origins gets that of each post that another, or a menu, names. It is keyed by type and id.
	origins  map[string]string
	children []child
	// seen holds a digest of each post's content, by its origin.
	seen  map[uint64]uint64
	posts int64
	// ids tells of each type and id whether the file repeats it.
	ids map[uint64]bool
}

type child struct{ collection, origin, parent, name string }

// ImportWordPress imports a WXR file.
func ImportWordPress(ctx context.Context, run *intake.Run) error {
	w := &wordpress{
		blog: newBlog(run, "WordPress"), uploads: newUploads(), patterns: map[string]string{}, types: map[string]*postType{},
		termsByID: map[string]knownTerm{}, origins: map[string]string{}, seen: map[uint64]uint64{}, ids: map[uint64]bool{},
	}
	w.find = w.file
	for _, step := range []func(context.Context) error{w.survey, w.lay, w.fetchUploads, w.writePosts, w.linkParents, w.writeMenus, w.Flush} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

// each visits the file's records, and returns its reader for what that has learnt. A file that is cut short may count as whole.
func (w *wordpress) each(ctx context.Context, source io.Reader, visit func(record any) error) (reader *wxr.Reader, cutShort bool, err error) {
	reader, err = wxr.NewReader(source, w.Encoding)
	for err == nil {
		var record any
		if record, err = reader.Next(); err == nil {
			err = cmp.Or(ctx.Err(), visit(record))
		}
	}
	fault, isFault := errors.AsType[*wxr.Error](err)
	switch {
	case errors.Is(err, io.EOF), isFault && fault.CutShort && w.SkipInvalid:
		return reader, isFault, nil
	case !isFault:
		return nil, false, err
	case fault.TooLarge:
		return nil, false, contracts.PayloadTooLarge.Errorf("At %v.", fault)
	case fault.CutShort:
		return nil, false, contracts.InvalidFile.Errorf("At %v. Export it again, or skip what is invalid to import the whole items before that.", fault)
	}
	return nil, false, contracts.InvalidFile.Errorf("This is not a usable WordPress export. At %v.", fault)
}

func (w *wordpress) writePosts(ctx context.Context) error {
	progress := contracts.Progress{Phase: "entries", Total: w.posts}
	_, _, err := w.each(ctx, w.File.Open(), func(record any) error {
		item, isItem := record.(*wxr.Item)
		if !isItem || !isContent(item) {
			return nil
		}
		w.Tell(progress)
		if progress.Done++; !w.wants(w.types[item.Type].collection) {
			return nil
		}
		p := w.post(item)
		// Two posts may share an id and a slug. They are one only if they say the same.
		said := short(item.Title, item.Content, p.language)
		for first, repeated := w.seen[short(p.Origin)]; repeated; first, repeated = w.seen[short(p.Origin)] {
			if first == said {
				var notes contracts.Report
				notes.Omit("repeated items", 1, "each is in the file twice, and is imported once", p.Name)
				return w.Note(ctx, notes)
			}
			p.Origin = intake.Origin(p.Origin, item.Title, item.Content, p.language)
		}
		w.seen[short(p.Origin)] = said
		if known, named := w.origins[item.Type+"/"+item.ID]; named && known == "" {
			w.origins[item.Type+"/"+item.ID] = p.Origin
		}
		if hasParent(item) && !p.Trashed {
			w.children = append(w.children, child{p.Collection, p.Origin, item.Type + "/" + item.Parent, p.Name})
		}
		return w.doPost(ctx, p, len(item.Content))
	})
	return cmp.Or(err, w.Flush(ctx))
}

func hasParent(item *wxr.Item) bool { return cmp.Or(item.Parent, "0") != "0" && item.Parent != item.ID }

func (w *wordpress) linkParents(ctx context.Context) (err error) {
	for i, c := range w.children {
		w.Tell(contracts.Progress{Phase: "linking", Done: int64(i), Total: int64(len(w.children))})
		parentOrigin := w.origins[c.parent]
		err = w.Do(ctx, intake.Task{What: "parents", Name: c.name, Write: func(ctx context.Context, notes *contracts.Report) error {
			if parentOrigin == "" {
				notes.Omit("parents", 1, "the file lacks them, or they are of another type", c.name)
				return nil
			}
			return w.LinkOnce(ctx, c.collection, c.origin, func() (map[string][]string, error) {
				parent, _, err := w.EntryFrom(ctx, c.collection, parentOrigin)
				return map[string][]string{parentField: {parent.ID}}, err
			})
		}})
		if err != nil {
			return err
		}
	}
	return nil
}

// unaimedItem is a menu's item before it is known what its object became.
type unaimedItem struct {
	menuItem
	menu                   *menu
	kind, object, objectID string
}

func (w *wordpress) writeMenus(ctx context.Context) (err error) {
	slices.SortStableFunc(w.menuItems, func(a, b unaimedItem) int { return cmp.Compare(a.order, b.order) })
	for _, item := range w.menuItems {
		switch t, known := w.types[item.object], w.termsByID[item.objectID]; {
		case item.kind == "post_type" && t != nil && w.origins[item.object+"/"+item.objectID] != "":
			item.collection, item.origin = t.slug, w.origins[item.object+"/"+item.objectID]
		case item.kind == "post_type_archive" && t != nil:
			item.collection = t.slug
		case item.kind == "taxonomy" && known.term != nil:
			item.taxonomy, item.term = known.taxonomy, known.slug
		}
		item.menu.items = append(item.menu.items, item.menuItem)
	}
	for _, m := range w.menus {
		if err == nil && w.Collection == "" {
			err = w.doMenu(ctx, *m)
		}
	}
	return err
}
