package pluginhost

import (
	"cmp"
	"io"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// with runs do if the manifest has a capability.
func with[T any](s scope, capability plugin.Capability, do func() (T, error)) (none T, _ error) {
	if err := s.need(capability); err != nil {
		return none, err
	}
	return do()
}

type content struct {
	scope
	to plugin.Content
}

func (c content) Get(collection, id string) (*plugin.Entry, error) {
	return with(c.scope, plugin.ContentRead, func() (*plugin.Entry, error) { return c.to.Get(collection, id) })
}

func (c content) Public(collection, id string) (*plugin.PublicEntry, error) {
	if c.ctx.Value(witnessKey{}) != nil {
		return nil, invalid("a hook that shapes a reply cannot ask what is public, since it may decide that")
	}
	return with(c.scope, plugin.ContentRead, func() (*plugin.PublicEntry, error) { return c.to.Public(collection, id) })
}

func (c content) Collections() ([]plugin.Model, error) {
	return with(c.scope, plugin.ContentRead, func() ([]plugin.Model, error) { return c.to.Collections() })
}

func (c content) List(collection string, query plugin.EntryQuery) (plugin.List[plugin.Entry], error) {
	return with(c.scope, plugin.ContentRead, func() (plugin.List[plugin.Entry], error) { return c.to.List(collection, query) })
}

func (c content) Create(collection string, input plugin.EntryInput) (plugin.Entry, error) {
	return with(c.scope, plugin.ContentWrite, func() (plugin.Entry, error) { return c.to.Create(collection, input) })
}

func (c content) Update(collection, id string, input plugin.EntryInput) (plugin.Entry, error) {
	return with(c.scope, plugin.ContentWrite, func() (plugin.Entry, error) { return c.to.Update(collection, id, input) })
}

func (c content) Delete(collection, id string) (bool, error) {
	return with(c.scope, plugin.ContentWrite, func() (bool, error) { return c.to.Delete(collection, id) })
}

type taxonomies struct {
	scope
	to plugin.Taxonomies
}

func (t taxonomies) All(locale string) ([]plugin.Taxonomy, error) {
	return with(t.scope, plugin.TaxonomiesRead, func() ([]plugin.Taxonomy, error) { return t.to.All(locale) })
}

func (t taxonomies) Terms(taxonomy, locale string) ([]plugin.Term, error) {
	return with(t.scope, plugin.TaxonomiesRead, func() ([]plugin.Term, error) { return t.to.Terms(taxonomy, locale) })
}

func (t taxonomies) EntryTerms(collection, id string) ([]plugin.Term, error) {
	return with(t.scope, plugin.TaxonomiesRead, func() ([]plugin.Term, error) { return t.to.EntryTerms(collection, id) })
}

type media struct {
	scope
	to plugin.Media
}

func (m media) Get(id string) (*plugin.File, error) {
	return with(m.scope, plugin.MediaRead, func() (*plugin.File, error) { return m.to.Get(id) })
}

func (m media) List(query plugin.MediaQuery) (plugin.List[plugin.File], error) {
	return with(m.scope, plugin.MediaRead, func() (plugin.List[plugin.File], error) { return m.to.List(query) })
}

func (m media) Upload(filename, mimeType string, body io.Reader) (plugin.File, error) {
	return with(m.scope, plugin.MediaWrite, func() (plugin.File, error) { return m.to.Upload(filename, mimeType, body) })
}

func (m media) Delete(id string) (bool, error) {
	return with(m.scope, plugin.MediaWrite, func() (bool, error) { return m.to.Delete(id) })
}

type users struct {
	scope
	to plugin.Users
}

func (u users) Get(id string) (*plugin.User, error) {
	return with(u.scope, plugin.UsersRead, func() (*plugin.User, error) { return u.to.Get(id) })
}

func (u users) ByEmail(address string) (*plugin.User, error) {
	return with(u.scope, plugin.UsersRead, func() (*plugin.User, error) { return u.to.ByEmail(address) })
}

func (u users) List(query plugin.UserQuery) (plugin.List[plugin.User], error) {
	return with(u.scope, plugin.UsersRead, func() (plugin.List[plugin.User], error) { return u.to.List(query) })
}

type email struct {
	scope
	to plugin.Email
}

func (e email) Send(message plugin.Message) error {
	_, tooLarge := encode(message)
	if err := cmp.Or(e.need(plugin.EmailSend), tooLarge); err != nil {
		return err
	}
	return e.to.Send(message)
}

type model struct {
	scope
	to plugin.AI
}

func (m model) Available() (bool, error) {
	return with(m.scope, plugin.AIGenerate, func() (bool, error) { return m.to.Available() })
}

func (m model) Generate(question plugin.Question) (plugin.Answer, error) {
	_, err := encode(question)
	switch {
	case strings.TrimSpace(question.Prompt) == "" || question.MaxTokens < 0:
		err = invalid("a question needs a prompt, and its limit of tokens must not be negative")
	case question.MediaID != "":
		err = cmp.Or(err, m.need(plugin.MediaRead))
	}
	if err := cmp.Or(m.need(plugin.AIGenerate), err); err != nil {
		return plugin.Answer{}, err
	}
	return m.to.Generate(question)
}
