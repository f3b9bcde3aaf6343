package blogs

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/ghost"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// MaxGhostBytes bounds a Ghost export, which is read into memory whole.
const MaxGhostBytes = 512 << 20

type ghostBlog struct {
	*blog
	internalTags map[string]bool
}

// ImportGhost imports a Ghost export.
func ImportGhost(ctx context.Context, run *intake.Run) error {
	text, err := intake.ReadJSON(run.Reading("reading"), "Ghost export", MaxGhostBytes)
	if err != nil {
		return err
	}
	export, err := ghost.Parse(string(text))
	if err != nil {
		return contracts.InvalidFile.Errorf("This is not a usable Ghost export: %v.", err)
	}
	// A private site has one password for all of it.
	for i := 0; export.Settings["is_private"] == "true" && i < len(export.Posts); i++ {
		export.Posts[i].Visibility = "password"
	}
	g := ghostBlog{newBlog(run, "Ghost"), map[string]bool{}}
	g.find = g.file
	g.survey(export)
	if err := g.lay(ctx); err != nil {
		return err
	}
	for i, said := range export.Posts {
		run.Tell(contracts.Progress{Phase: "entries", Done: int64(i), Total: int64(len(export.Posts))})
		if !g.wants(g.collectionOf(said)) {
			continue
		}
		if err := g.doPost(ctx, g.post(said), 0); err != nil {
			return err
		}
	}
	if run.Collection == "" {
		err = g.finish(ctx, export.Settings)
	}
	return cmp.Or(err, run.Flush(ctx))
}

func (g ghostBlog) collectionOf(said ghost.Post) *collection {
	if said.IsPage {
		return g.collection("pages", "Page")
	}
	return g.collection("posts", "Post")
}

func (g ghostBlog) survey(export ghost.Export) {
	said := export.Settings
	g.language = cmp.Or(said["locale"], said["lang"], said["default_locale"])
	g.settings = map[string]string{"title": said["title"], "tagline": said["description"], "timezone": cmp.Or(said["timezone"], said["active_timezone"])}
	for _, key := range slices.Sorted(maps.Keys(said)) {
		if said[key] != "" && !slices.Contains(strings.Fields("title description timezone active_timezone locale lang default_locale logo icon navigation secondary_navigation"), key) {
			g.found.Omit("settings", 1, "Pilcrow has no such settings", contracts.Excerpt(key))
		}
	}
	for _, table := range slices.Sorted(maps.Keys(export.Others)) {
		g.found.Omit("the table "+contracts.Excerpt(table), export.Others[table], "Pilcrow has no counterpart")
	}
	for _, tag := range export.Tags {
		if g.internalTags[tag.Slug] = tag.Internal; tag.Internal {
			g.found.Omit("internal tags", 1, "readers would see them; their posts list them in the private field "+customField, tag.Name)
			continue
		}
		if g.term("tag", term{slug: tag.Slug, label: fromhtml.Label(tag.Name), description: tag.Description}); tag.HasPicture {
			g.found.Omit("tags' images", 1, "a term has no place for one", tag.Name)
		}
	}
	for _, a := range export.Authors {
		picture, _ := g.file(a.Picture, true)
		g.author(a.Slug, author{a.Slug, a.Name, a.Bio, a.Website, picture.URL})
	}
	g.found.Omit("staff accounts", len(export.Authors), "they are bylines, with no sign-in, cover image or social links; invite those who are to write")
	for _, p := range export.Posts {
		c := g.collectionOf(p)
		c.hasSEO = c.hasSEO || p.MetaTitle+p.MetaDescription+p.Canonical+p.Share != ""
		c.needs(featuredField, p.Featured)
		c.needs(visibilityField, p.Visibility != "public" || p.Body().ForMembers)
		c.needs(customField, slices.ContainsFunc(p.Tags, g.isInternal))
		if tags := g.termLists["tag"]; tags != nil && len(p.Tags) > 0 {
			addOnce(&tags.collections, c.slug)
		}
		if p.Status == "published" && p.Visibility == "public" {
			g.live[short(c.slug, "", p.Slug)] = true
		}
	}
}

func (g ghostBlog) isInternal(tag string) bool { return g.internalTags[tag] }

// file takes what a page shows, and what it links to among the site's uploads.
func (g ghostBlog) file(address string, shown bool) (intake.Remote, bool) {
	isUpload := strings.HasPrefix(address, "/content/") || g.SourceURL != "" && strings.HasPrefix(address, strings.TrimSuffix(g.SourceURL, "/")+"/content/")
	if isUpload && address[0] == '/' {
		address = strings.TrimSuffix(g.SourceURL, "/") + address
	}
	// A resized copy has its width as a folder.
	if before, after, resized := strings.Cut(address, "/content/images/size/"); resized {
		_, original, _ := strings.Cut(after, "/")
		address = before + "/content/images/" + original
	}
	return intake.Remote{URL: address}, isUpload || shown && fieldtypes.IsWebAddress(address)
}

func (g ghostBlog) post(said ghost.Post) *post {
	p := &post{id: said.ID, wasPublic: said.Status == "published" && said.Visibility == "public", authors: said.Authors, addresses: []string{"/" + said.Slug + "/"}}
	// Early versions numbered their posts, so an id alone does not tell one blog's from another's.
	if p.Origin = g.origin(said.ID); len(said.ID) < len("a long random id") {
		p.Origin = g.origin(said.ID, said.Slug, said.Title)
	}
	p.Name, p.Collection, p.Slug = intake.Named(said.Title, said.Slug, said.ID), g.collectionOf(said).slug, said.Slug
	status := map[string]contracts.Status{"published": contracts.Published, "sent": contracts.Published, "scheduled": contracts.Scheduled}[said.Status]
	p.stand(cmp.Or(status, contracts.Draft), cmp.Or(said.Created, said.Published), cmp.Or(said.Published, said.Created), said.Updated)
	p.fill = func(ctx context.Context, notes *contracts.Report, p *post) error { return g.fill(ctx, notes, p, said) }
	return p
}

func (g ghostBlog) fill(ctx context.Context, notes *contracts.Report, p *post, said ghost.Post) (err error) {
	body := said.Body()
	if said.Visibility != "public" {
		p.withhold(notes, said.Visibility)
	} else if body.ForMembers {
		p.withhold(notes, "partly members")
	}
	p.setText(titleField, said.Title)
	p.setText(excerptField, said.Excerpt)
	if said.Featured {
		p.Data[featuredField] = []byte("true")
	}
	if said.InjectsCode {
		notes.Omit("code injection", 1, "a headless site has its own head and foot", p.Name)
	}
	notes.Omit("email cards", body.EmailCards, "only newsletters had them", p.Name)
	if internal := contracts.Where(said.Tags, g.isInternal); len(internal) > 0 {
		p.Data[customField], _ = contracts.EncodeJSON(map[string][]string{"internalTags": internal}) // strings always encode
	}
	for _, tag := range said.Tags {
		if !g.isInternal(tag) {
			p.Taxonomies = map[string][]string{"tag": append(p.Taxonomies["tag"], termSlug(tag, ""))}
		}
	}
	share, file, err := g.fetch(ctx, notes, said.Share, media.Labels{})
	if err != nil {
		return err
	}
	p.setSEO(notes, pageData{title: said.MetaTitle, description: said.MetaDescription, canonical: said.Canonical, image: cmp.Or(share.ID, file.URL)})
	picture, file, err := g.fetch(ctx, notes, said.Picture, media.Labels{Alt: said.PictureAlt, Caption: fromhtml.Text(said.PictureCaption, false)})
	if err != nil {
		return err
	} else if said.Picture != "" {
		p.setImage(notes, picture, file)
	}
	p.Data[contentField], err = g.richText(ctx, notes, p, body.HTML, fromhtml.Options{Keeps: ghost.IsCard})
	return err
}

func (g ghostBlog) fetch(ctx context.Context, notes *contracts.Report, address string, labels media.Labels) (item contracts.Media, file intake.Remote, err error) {
	file, wanted := g.file(address, true)
	if file.Labels = labels; wanted {
		item, _, err = g.Fetch(ctx, notes, file)
	}
	return item, file, err
}

// finish brings in the menus, the logo and the icon.
func (g ghostBlog) finish(ctx context.Context, settings map[string]string) (err error) {
	for _, names := range [][2]string{{"navigation", "primary"}, {"secondary_navigation", "secondary"}} {
		m := menu{name: names[1], label: labelOf(names[1])}
		for _, link := range gjson.Parse(settings[names[0]]).Array() {
			m.items = append(m.items, menuItem{label: link.Get("label").Str, address: link.Get("url").Str})
		}
		if len(m.items) > 0 && err == nil {
			err = g.doMenu(ctx, m)
		}
	}
	for _, names := range [][2]string{{"logo", "logo"}, {"icon", "favicon"}} {
		patch := contracts.Settings{}
		task := g.setting(names[1], g.hasSetting(names[1]), patch)
		task.Prepare = func(ctx context.Context, notes *contracts.Report) error {
			item, _, err := g.fetch(ctx, notes, settings[names[0]], media.Labels{})
			if item.ID != "" {
				patch[names[1]] = []byte(`{"mediaId":"` + item.ID + `"}`)
			}
			return err
		}
		if err == nil {
			err = g.Do(ctx, task)
		}
	}
	return err
}
