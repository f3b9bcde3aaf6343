package blogs

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/wpmarkup"
	"github.com/pilcrow-cms/pilcrow/packages/wxr"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const uploadsFolder = "/wp-content/uploads/"

type upload struct {
	intake.Remote
	order int
}

// uploads is the file's attachments.
type uploads struct {
	all         []*upload
	byID, byKey map[string]*upload
	byPost      map[string][]*upload
}

func newUploads() uploads {
	return uploads{byID: map[string]*upload{}, byKey: map[string]*upload{}, byPost: map[string][]*upload{}}
}

var (
	// copyMark is what WordPress puts before the extension of a resized, scaled or edited copy.
	copyMark = regexp.MustCompile(`(?:-\d+x\d+|-scaled|-rotated|-e\d{10,}|@2x)+(\.\w+)$`)
	// photon is Jetpack's image proxy, which has the site's host as its first folder.
	photon = regexp.MustCompile(`^i\d\.wp\.com/`)
)

// keyOf gives one spelling to the addresses of a file. A site's host may have changed since a post was written.
func keyOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return address
	}
	if _, within, found := strings.Cut(parsed.Path, uploadsFolder); found {
		return within
	}
	if id := parsed.Query().Get("attachment_id"); id != "" {
		return parsed.Host + "?" + id
	}
	return strings.TrimPrefix(photon.ReplaceAllString(strings.ToLower(parsed.Host)+strings.TrimSuffix(parsed.Path, "/"), ""), "www.")
}

func (u *uploads) add(notes *contracts.Report, item *wxr.Item) {
	const maxText = 5000
	added := &upload{order: orderOf(item), Remote: intake.Remote{URL: item.AttachmentURL, Labels: media.Labels{
		Alt:     intake.Clip(notes, "files' descriptions", fromhtml.Label(item.Get("_wp_attachment_image_alt")), maxText),
		Caption: intake.Clip(notes, "files' descriptions", fromhtml.Text(cmp.Or(item.Excerpt, item.Content), false), maxText),
	}}}
	key := keyOf(added.URL)
	u.all, u.byPost[item.Parent] = append(u.all, added), append(u.byPost[item.Parent], added)
	u.byID[item.ID], u.byKey[key] = cmp.Or(u.byID[item.ID], added), added
	// Posts also link to an attachment's own page.
	for _, other := range []string{copyMark.ReplaceAllString(key, "$1"), keyOf(item.Link)} {
		if strings.ContainsAny(other, "/?") || other != keyOf(item.Link) {
			u.byKey[other] = cmp.Or(u.byKey[other], added)
		}
	}
}

func (u *uploads) pictures(postID string, ids []string) []wpmarkup.Picture {
	found := contracts.Map(ids, func(id string) *upload { return u.byID[id] })
	if len(ids) == 0 {
		found = contracts.Where(u.byPost[postID], func(each *upload) bool { return picture.MatchString(each.URL) })
		slices.SortStableFunc(found, func(a, b *upload) int { return cmp.Compare(a.order, b.order) })
	}
	// With one missing, the shortcode is kept whole.
	if slices.Contains(found, nil) {
		return nil
	}
	return contracts.Map(found, func(each *upload) wpmarkup.Picture {
		return wpmarkup.Picture{URL: each.URL, Alt: each.Alt, Caption: each.Caption}
	})
}

var picture = regexp.MustCompile(`(?i)\.(?:jpe?g|png|gif|webp|avif|heic|svg)$`)

// file finds the attachment that an address is, or is a copy of. A partial export lacks some, so any upload of the site counts.
func (w *wordpress) file(address string, _ bool) (intake.Remote, bool) {
	base, baseErr := url.Parse(cmp.Or(w.SourceURL, w.site.URL))
	target, err := url.Parse(address)
	if err != nil || baseErr != nil || target.Path+target.RawQuery == "" {
		return intake.Remote{}, false
	}
	target = base.ResolveReference(target)
	key := keyOf(target.String())
	if found := cmp.Or(w.uploads.byKey[key], w.uploads.byKey[copyMark.ReplaceAllString(key, "$1")]); found != nil {
		return found.Remote, true
	}
	isOwn := strings.TrimPrefix(target.Host, "www.") == strings.TrimPrefix(base.Host, "www.")
	return intake.Remote{URL: target.String()}, isOwn && strings.Contains(target.Path, uploadsFolder)
}

// fetchUploads brings in every attachment. With one collection, only those that its posts name come.
func (w *wordpress) fetchUploads(ctx context.Context) (err error) {
	for i := 0; i < len(w.uploads.all) && w.Collection == "" && err == nil; i++ {
		w.Tell(contracts.Progress{Phase: "files", Done: int64(i), Total: int64(len(w.uploads.all))})
		err = w.Do(ctx, intake.Task{Prepare: func(ctx context.Context, notes *contracts.Report) error {
			item, fresh, err := w.Fetch(ctx, notes, w.uploads.all[i].Remote)
			if item.ID != "" && !fresh {
				notes.Media.Existing++
			}
			return err
		}})
	}
	return cmp.Or(err, w.Flush(ctx))
}
