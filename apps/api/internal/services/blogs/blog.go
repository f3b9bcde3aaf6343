// Package blogs imports a blog from WordPress or Ghost. Each is read into the same few shapes, which are then written alike.
package blogs

import (
	"cmp"
	"context"
	"hash/fnv"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// blog is what is known of a file before its posts are written.
type blog struct {
	*intake.Run
	// system is WordPress or Ghost, and home tells this blog from others.
	system, home string
	find         finder
	// found is what reading the file had to report.
	found       contracts.Report
	settings    map[string]string
	language    string
	languages   []string
	collections []*collection
	taxonomies  []*taxonomy
	authors     []author
	// live holds the slugs of published posts, which keep them against any other.
	live map[uint64]bool

	// These are filled in on the way.
	locales   map[string]string
	termLists map[string]*taxonomy
	// These two hold places in authors.
	authorAt, authorOfSlug map[string]int
	claimed                map[uint64]bool
}

func newBlog(run *intake.Run, system string) *blog {
	return &blog{
		Run: run, system: system, settings: map[string]string{}, live: map[uint64]bool{}, claimed: map[uint64]bool{},
		termLists: map[string]*taxonomy{}, authorAt: map[string]int{}, authorOfSlug: map[string]int{},
	}
}

// lay writes all that posts rely on.
func (b *blog) lay(ctx context.Context) error {
	if b.Collection != "" {
		b.collections = contracts.Where(b.collections, func(c *collection) bool { return c.slug == b.Collection })
		if b.settings = nil; len(b.collections) == 0 {
			return contracts.NotFound.Errorf("The file has no collection %q.", b.Collection)
		}
	}
	for _, step := range []func(context.Context) error{b.checkFields, b.laySettings, b.layCollections, b.layTaxonomies, b.layAuthors, b.Flush} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return b.Note(ctx, b.found)
}

func (b *blog) wants(c *collection) bool { return b.Collection == "" || c.slug == b.Collection }

func (b *blog) origin(parts ...string) string {
	return intake.Origin(append([]string{b.system, b.home}, parts...)...)
}

// short stands for some texts in a set that may have one item for every post.
func short(parts ...string) uint64 {
	sum := fnv.New64a()
	for _, part := range parts {
		_, _ = sum.Write(append([]byte(part), 0))
	}
	return sum.Sum64()
}

// usableSlug keeps a slug that can be one, and else derives one from it or from a name.
func usableSlug(slug, name string) string {
	if slug = slugs.Normalize(slug); slugs.Check(slug) == nil {
		return slug
	}
	return cmp.Or(slugs.Derive(slug), slugs.Derive(name))
}

var notInIdentifier = regexp.MustCompile(`[^a-z0-9]+`)

// identifier makes the name of a collection or a taxonomy.
func identifier(name string) string {
	const mostLetters = 56
	made := strings.Trim(notInIdentifier.ReplaceAllString(norm.NFKD.String(strings.ToLower(name)), "_"), "_")
	if made == "" || made[0] <= '9' {
		made = strings.TrimSuffix("wp_"+made, "_")
	}
	return made[:min(len(made), mostLetters)]
}

func labelOf(identifier string) string {
	return strings.ToUpper(identifier[:1]) + strings.ReplaceAll(identifier[1:], "_", " ")
}

func addOnce[T comparable](list *[]T, item T) {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
}
