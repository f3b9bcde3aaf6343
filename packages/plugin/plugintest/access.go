package plugintest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

func (b *backend) newID() string {
	b.lastID++
	return fmt.Sprintf("%026d", b.lastID)
}

func find[T any](all []T, matches func(T) bool) *T {
	if at := slices.IndexFunc(all, matches); at >= 0 {
		return new(all[at])
	}
	return nil
}

func where[T any](all []T, matches func(T) bool) []T {
	return slices.DeleteFunc(append([]T{}, all...), func(item T) bool { return !matches(item) })
}

func remove[T any](all *[]T, matches func(T) bool) bool {
	before := len(*all)
	*all = slices.DeleteFunc(*all, matches)
	return len(*all) < before
}

func page[T any](all []T, limit int, cursor string) (list plugin.List[T], _ error) {
	from, err := strconv.Atoi(cmp.Or(cursor, "0"))
	if err != nil || from < 0 || from > len(all) {
		return list, fmt.Errorf("%w cursor", plugin.ErrInvalid)
	}
	to := min(from+min(cmp.Or(max(limit, 0), 50), 100), len(all))
	if list.Items = all[from:to]; to < len(all) {
		list.Cursor = strconv.Itoa(to)
	}
	return list, nil
}

// picks reports whether a value meets a filter, which is zero for any.
func picks[T comparable](filter, value T) bool { return cmp.Or(filter, value) == value }

type content struct{ *backend }

func named(collection, id string) func(plugin.Entry) bool {
	return func(e plugin.Entry) bool { return e.Type == collection && (e.ID == id || e.Slug == id) }
}

func (c content) Get(collection, id string) (*plugin.Entry, error) {
	defer c.lock()()
	return find(c.site.Entries, named(collection, id)), nil
}

// Public takes the title from the field title.
func (c content) Public(collection, id string) (*plugin.PublicEntry, error) {
	e, err := c.Get(collection, id)
	if e == nil || e.Status != "published" {
		return nil, err
	}
	ref := plugin.EntryRef{ID: e.ID, Collection: e.Type, Slug: e.Slug, Title: e.Data.Text("title")}
	return &plugin.PublicEntry{EntryRef: ref, Path: "/" + e.Type + "/" + cmp.Or(e.Slug, e.ID)}, nil
}

func (c content) Collections() ([]plugin.Model, error) { return slices.Clone(c.site.Collections), nil }

// List keeps the order of Site.Entries.
func (c content) List(collection string, query plugin.EntryQuery) (plugin.List[plugin.Entry], error) {
	defer c.lock()()
	if len(query.FieldFilters) > 0 {
		return plugin.List[plugin.Entry]{}, fmt.Errorf("%w: plugintest has no schema to filter by", plugin.ErrInvalid)
	}
	return page(where(c.site.Entries, func(e plugin.Entry) bool {
		return e.Type == collection && picks(query.Locale, e.Locale) && (query.Status == "all" || e.Status == cmp.Or(query.Status, "published"))
	}), query.Limit, query.Cursor)
}

func (c content) Create(collection string, input plugin.EntryInput) (plugin.Entry, error) {
	defer c.lock()()
	id := c.newID()
	e := plugin.Entry{
		ID: id, Type: collection, Slug: input.Slug, Status: "draft", Locale: cmp.Or(input.Locale, c.Site().Locale), TranslationGroup: id,
		Data: input.Data, SEO: input.SEO, CreatedAt: c.now, UpdatedAt: c.now,
	}
	c.site.Entries = append(c.site.Entries, e)
	return e, nil
}

func (c content) Update(collection, id string, input plugin.EntryInput) (plugin.Entry, error) {
	defer c.lock()()
	at := slices.IndexFunc(c.site.Entries, named(collection, id))
	if at < 0 {
		return plugin.Entry{}, fmt.Errorf("%w: %s has no entry %q", plugin.ErrInvalid, collection, id)
	}
	e, merged := &c.site.Entries[at], plugin.Data{}
	maps.Copy(merged, e.Data)
	maps.Copy(merged, input.Data)
	maps.DeleteFunc(merged, func(_ string, value json.RawMessage) bool { return string(value) == "null" })
	if e.Data, e.Slug, e.UpdatedAt = merged, cmp.Or(input.Slug, e.Slug), c.now; input.SEO != nil {
		e.SEO = input.SEO
	}
	return *e, nil
}

func (c content) Delete(collection, id string) (bool, error) {
	defer c.lock()()
	return remove(&c.site.Entries, named(collection, id)), nil
}

type taxonomies struct{ *backend }

func (t taxonomies) All(locale string) ([]plugin.Taxonomy, error) {
	return where(t.site.Taxonomies, func(x plugin.Taxonomy) bool { return picks(locale, x.Locale) }), nil
}

func (t taxonomies) Terms(taxonomy, locale string) ([]plugin.Term, error) {
	return where(t.site.Terms, func(term plugin.Term) bool { return term.Taxonomy == taxonomy && picks(locale, term.Locale) }), nil
}

// EntryTerms goes by the entry's Terms.
func (t taxonomies) EntryTerms(collection, id string) ([]plugin.Term, error) {
	e, err := content(t).Get(collection, id)
	return where(t.site.Terms, func(term plugin.Term) bool { return e != nil && slices.Contains(e.Terms[term.Taxonomy], term.Slug) }), err
}

type media struct{ *backend }

func (m media) Get(id string) (*plugin.File, error) {
	defer m.lock()()
	return find(m.site.Files, func(f plugin.File) bool { return f.ID == id }), nil
}

func (m media) List(query plugin.MediaQuery) (plugin.List[plugin.File], error) {
	defer m.lock()()
	return page(where(m.site.Files, func(f plugin.File) bool { return strings.HasPrefix(f.MimeType, query.MimeType) }), query.Limit, query.Cursor)
}

func (m media) Upload(filename, mimeType string, body io.Reader) (plugin.File, error) {
	size, err := io.Copy(io.Discard, body)
	if err != nil {
		return plugin.File{}, err
	}
	defer m.lock()()
	id := m.newID()
	file := plugin.File{ID: id, Filename: filename, MimeType: mimeType, Size: size, URL: "https://cms.example/api/media/file/" + id, StorageKey: id, CreatedAt: m.now}
	m.site.Files = append(m.site.Files, file)
	return file, nil
}

func (m media) Delete(id string) (bool, error) {
	defer m.lock()()
	return remove(&m.site.Files, func(f plugin.File) bool { return f.ID == id }), nil
}

type users struct{ *backend }

func (u users) Get(id string) (*plugin.User, error) {
	return find(u.site.Users, func(user plugin.User) bool { return user.ID == id }), nil
}

func (u users) ByEmail(address string) (*plugin.User, error) {
	return find(u.site.Users, func(user plugin.User) bool { return strings.EqualFold(user.Email, address) }), nil
}

func (u users) List(query plugin.UserQuery) (plugin.List[plugin.User], error) {
	return page(where(u.site.Users, func(user plugin.User) bool { return picks(query.Role, user.Role) }), query.Limit, query.Cursor)
}

type email struct{ *backend }

func (e email) Send(message plugin.Message) error {
	defer e.lock()()
	e.site.Sent = append(e.site.Sent, message)
	return nil
}

type model struct{ *backend }

func (m model) Available() (bool, error) { return m.site.Model != nil, nil }

func (m model) Generate(question plugin.Question) (plugin.Answer, error) {
	if m.site.Model == nil {
		return plugin.Answer{}, fmt.Errorf("%w: this server has no AI provider", plugin.ErrInvalid)
	}
	unlock := m.lock()
	m.site.Asked = append(m.site.Asked, question)
	unlock()
	text, err := m.site.Model(question)
	return plugin.Answer{Text: text}, err
}
