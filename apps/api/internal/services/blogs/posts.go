package blogs

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// post is a post or a page of either system.
type post struct {
	intake.Arrival
	// id is the old system's, and language its spelling of the locale.
	id, language string
	// alias is an origin that outlasts a change of slug, and that another site's post may have too.
	alias   string
	authors []string
	// wasPublic gives it a claim to its slug, also if it is a draft here.
	wasPublic bool
	// addresses is where the old site showed it.
	addresses []string
	comments  []comment
	// fill gives a new entry its values, which is the slow part.
	fill func(ctx context.Context, notes *contracts.Report, p *post) error
}

func timeOf(at time.Time) contracts.Time {
	if at.IsZero() {
		return contracts.Time{}
	}
	return contracts.TimeOf(at)
}

// stand gives a post its status and its dates. A draft has no date of publication.
func (p *post) stand(status contracts.Status, created, published, updated time.Time) {
	p.Status, p.CreatedAt, p.UpdatedAt = status, timeOf(created).String(), cmp.Or(timeOf(updated), timeOf(published), timeOf(created))
	switch status {
	case contracts.Published:
		p.PublishedAt = timeOf(published).String()
	case contracts.Scheduled:
		if p.ScheduledAt, p.UpdatedAt = timeOf(published), timeOf(updated); created.Equal(published) {
			p.CreatedAt = timeOf(updated).String()
		}
	}
}

// withhold makes a draft of a post that not everybody could read, and keeps the reason in a private field.
func (p *post) withhold(notes *contracts.Report, visibility string) {
	p.Data[visibilityField] = contracts.JSONString(visibility)
	if p.Status == contracts.Scheduled {
		p.PublishedAt = p.ScheduledAt.String()
	}
	p.Status = contracts.Draft
	notes.Omit("posts that were not public", 1, "they are drafts, with the visibility "+contracts.Excerpt(visibility), p.Name)
}

func (p *post) setText(slug, text string) {
	if text != "" {
		p.Data[slug] = contracts.JSONString(text)
	}
}

// pageData is what a post told search engines. Its image is an item's id, or an address.
type pageData struct {
	title, description, canonical, image string
	noIndex                              bool
}

func (p *post) setSEO(notes *contracts.Report, said pageData) {
	const maxTitle, maxText = 500, 2000
	if said == (pageData{}) {
		return
	}
	address := func(text string) contracts.Opt[string] {
		if text != "" && (len(text) > maxText || !contracts.IsID(text) && !fieldtypes.IsWebAddress(text) && !contracts.IsLocalPath(text)) {
			notes.Omit("addresses in SEO data", 1, "they are malformed", p.Name)
			text = ""
		}
		return contracts.Some(text)
	}
	p.SEO = &content.SEOPatch{
		Title: contracts.Some(intake.Clip(notes, "SEO titles", said.title, maxTitle)), Description: contracts.Some(intake.Clip(notes, "SEO descriptions", said.description, maxText)),
		Canonical: address(said.canonical), Image: address(said.image), NoIndex: &said.noIndex,
	}
}

// setImage gives a post its featured image, from the library if that has it.
func (p *post) setImage(notes *contracts.Report, item contracts.Media, file intake.Remote) {
	if item.ID != "" && !strings.HasPrefix(item.MimeType, "image/") || item.ID == "" && !fieldtypes.IsLink(file.URL) {
		notes.Omit("featured images", 1, "they are no images, or have no address", p.Name)
	} else {
		p.Data[imageField] = intake.FileValue(item, file)
	}
}

// finder says which of the old site's files an address stands for, if any.
type finder func(address string, shown bool) (intake.Remote, bool)

// richText converts a post's HTML, and fetches the files that it names.
func (b *blog) richText(ctx context.Context, notes *contracts.Report, p *post, markup string, options fromhtml.Options) (json.RawMessage, error) {
	var failure error
	options.Locate = func(address string, shown bool) (fromhtml.Asset, bool) {
		file, known := b.find(address, shown)
		if shown && strings.HasPrefix(address, "data:image/") {
			file, known = intake.Remote{URL: address}, true
		}
		if !known {
			b.noteOldHost(notes, p, address)
		}
		if !known || failure != nil {
			return fromhtml.Asset{}, false
		}
		var item contracts.Media
		if item, _, failure = b.Fetch(ctx, notes, file); item.ID != "" {
			asset := intake.AssetOf(item)
			if _, fragment, has := strings.Cut(address, "#"); has && !shown {
				asset.URL += "#" + fragment
			}
			return asset, true
		}
		// A path would now lead to the new site, which lacks the file.
		return fromhtml.Asset{URL: file.URL}, strings.HasPrefix(address, "/")
	}
	text, err := intake.RichText(notes, p.Name, markup, options)
	return text, cmp.Or(failure, err)
}

// earlier finds what an import made of a post, also from an export in which it had another slug, and returns the origin that led there.
func (b *blog) earlier(ctx context.Context, p *post) (origin string, err error) {
	if _, found, err := b.EntryFrom(ctx, p.Collection, p.Origin); found || err != nil {
		return p.Origin, err
	}
	if p.alias == "" {
		return "", nil
	}
	entry, found, err := b.EntryFrom(ctx, p.Collection, p.alias)
	if found && (entry.CreatedAt.String() == p.CreatedAt || intake.Named(entry.Data.Text(titleField)) == p.Name) {
		return p.alias, nil
	}
	return "", err
}

func (b *blog) doPost(ctx context.Context, p *post, size int) error {
	p.Data, p.Locale = contracts.Data{}, b.locales[p.language]
	var known string
	return b.Do(ctx, intake.Task{
		What: p.Collection, Name: p.Name, Bytes: size,
		Prepare: func(ctx context.Context, notes *contracts.Report) (err error) {
			if known, err = b.earlier(ctx, p); known != "" || err != nil {
				return err
			}
			return p.fill(ctx, notes, p)
		},
		Write: func(ctx context.Context, notes *contracts.Report) error {
			entry, exists, err := b.EntryFrom(ctx, p.Collection, cmp.Or(known, p.Origin))
			switch {
			case exists:
				err = b.passOver(ctx, notes, p, entry, known != p.Origin)
			case err == nil && known == "":
				entry, err = b.create(ctx, notes, p)
			case err == nil:
				err = contracts.Conflict.Errorf("it was deleted while the import ran")
			}
			if err != nil {
				return err
			}
			return b.writeComments(ctx, notes, p, entry, !exists)
		},
	})
}

// passOver leaves an entry as it is, and names it if its post has changed since.
func (b *blog) passOver(ctx context.Context, notes *contracts.Report, p *post, entry contracts.Entry, moved bool) error {
	if notes.Entries.Existing++; entry.Status == contracts.Published && !entry.InTrash() && !p.wasPublic && p.Status != contracts.Scheduled {
		notes.Omit("published entries", 1, "the file has them as not public, and they are left as they were", p.Name)
	} else if moved || p.UpdatedAt.After(entry.UpdatedAt) {
		notes.Omit("changes since an earlier import", 1, "these entries are left as they were", p.Name)
	}
	if err := b.noteUnlinked(ctx, notes, p, entry); err != nil || !moved || b.DryRun {
		return err
	}
	return b.Remember(ctx, p.Origin, entry.ID)
}

func (b *blog) create(ctx context.Context, notes *contracts.Report, p *post) (entry contracts.Entry, err error) {
	arrival := p.Arrival
	if arrival.Slug, err = b.freeSlug(ctx, notes, p); err != nil {
		return entry, err
	}
	credits, err := b.credits(ctx, p.authors)
	if len(credits) > 0 {
		arrival.Bylines = &credits
	}
	if err == nil {
		entry, err = b.Adopt(ctx, notes, arrival)
	}
	if err == nil && p.alias != "" && !b.DryRun {
		err = b.Remember(ctx, p.alias, entry.ID)
	}
	if p.Status == contracts.Published && p.PublishedAt == "" {
		notes.Omit("dates of publication", 1, "they are missing or cannot be read, so they are the time of the import", p.Name)
	}
	// A redirect would give away the slug of one that is not public.
	if err != nil || entry.Status != contracts.Published {
		return entry, err
	}
	return entry, b.redirect(ctx, notes, p, entry)
}

// freeSlug keeps a post's slug unless another has it, or a published post of the file has the better claim.
func (b *blog) freeSlug(ctx context.Context, notes *contracts.Report, p *post) (string, error) {
	base := cmp.Or(usableSlug(p.Slug, p.Data.Text(titleField)), usableSlug(p.id, ""), p.Origin[:8])
	for n, slug := 0, base; ; n++ {
		claim := short(p.Collection, p.language, slug)
		_, taken, err := b.Entry(ctx, contracts.EntryRef{Collection: p.Collection, Key: slug, Locale: p.Locale})
		if err != nil {
			return "", err
		}
		if !taken && !b.claimed[claim] && !content.IsReservedSlug(slug) && (!b.live[claim] || slug == p.Slug && p.wasPublic) {
			if b.DryRun {
				b.claimed[claim] = true
			}
			if p.Slug != "" && slug != p.Slug {
				notes.Omit("slugs", 1, "they were taken, reserved or no part of an address, and are changed", contracts.Excerpt(p.Slug)+" → "+slug)
			}
			return slug, nil
		}
		// Counting from 2 would take longer with every post of that slug.
		if slug = fmt.Sprintf("%.180s-%.12s", base, cmp.Or(usableSlug(p.id, ""), p.Origin[:8])); n > 0 {
			slug = fmt.Sprintf("%.180s-%s", base, intake.Origin(p.Origin, fmt.Sprint(n))[:8])
		}
	}
}

func (b *blog) redirect(ctx context.Context, notes *contracts.Report, p *post, entry contracts.Entry) error {
	c, err := b.Schema.Collection(ctx, b.Who, p.Collection)
	if b.DryRun && contracts.NotFound.Matches(err) {
		c.Slug, err = p.Collection, nil
	}
	destination, done := c.PathOf(entry), []string{"", "/"}
	for _, address := range p.addresses {
		source := pathOf(address)
		before := len(done)
		if addOnce(&done, source); err != nil || len(done) == before || strings.EqualFold(strings.TrimSuffix(source, "/"), strings.TrimSuffix(destination, "/")) {
			continue
		}
		added := b.DryRun
		if !b.DryRun {
			added, err = b.Part(ctx, notes, "redirects", contracts.Excerpt(source), func(ctx context.Context) error {
				_, err := b.Redirects.Create(ctx, b.Who, redirects.RedirectPatch{Source: &source, Destination: &destination, GroupName: contracts.Some(b.system)})
				if contracts.Conflict.Matches(err) {
					return contracts.Conflict.Errorf("the site has a redirect from there already")
				}
				return err
			})
		}
		if added {
			notes.Redirects.Created++
		}
		if added && p.Group != "" && p.Locale != b.locales[""] && !strings.Contains(c.PathPattern(), "{locale}") {
			notes.Omit("redirects to translations", 1, "they name no language, since the collection's URL pattern has no {locale}", c.Slug)
		}
	}
	return err
}

// pathOf returns an address without its origin, or "".
func pathOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || address == "" {
		return ""
	}
	return "/" + strings.TrimLeft(parsed.RequestURI(), "/")
}
