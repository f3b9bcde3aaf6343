package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

// publicFile finds one of the public test files, which are not in the repository.
func publicFile(t *testing.T, name string) string {
	t.Helper()
	folder := os.Getenv("PILCROW_TEST_DATA")
	if folder == "" {
		t.Skip("set PILCROW_TEST_DATA to the folder of public test files")
	}
	return filepath.Join(folder, name)
}

func TestARunningServerDeliversAnImportedSeed(t *testing.T) {
	blog, marketing := publicFile(t, "seeds/blog.json"), publicFile(t, "seeds/marketing.json")
	source, err := os.ReadFile(blog)
	if err != nil {
		t.Fatal(err)
	}
	onBoth(t, func(t *testing.T, in *installation) {
		server := in.start()
		if report := in.run("import", blog, "--no-media", "--json"); gjson.Get(report, "notImported.#.what").Raw != `["media files"]` {
			t.Errorf("more than the remote images was left out:\n%s", report)
		}
		for path, want := range map[string]string{
			"menus/primary item.items.#": "menus.0.items.#", "taxonomies/tag item.terms.#": "taxonomies.1.terms.#",
			"widget-areas/sidebar item.widgets.#": "widgetAreas.0.widgets.#", "sections/newsletter-signup item.title": "sections.0.title",
			"content/posts/building-for-the-long-term item.bylines.#": "content.posts.0.bylines.#",
		} {
			route, value, _ := strings.Cut(path, " ")
			if got, seeded := server.call("", "GET /api/public/"+route, "").Get(value), gjson.GetBytes(source, want); !got.Exists() || got.Raw != seeded.Raw {
				t.Errorf("%s is %s, want %s", path, got, seeded)
			}
		}
		if again := in.run("import", blog, "--no-media", "--json"); gjson.Get(again, "entries").Raw != `{"created":0,"existing":9}` {
			t.Errorf("a second import gave %s", again)
		}

		posts := server.call("", "GET /api/public/content/posts", "").Get("items").Array()
		if len(posts) != 7 {
			t.Errorf("got %d posts, want 7", len(posts))
		}
		for _, post := range posts {
			seeded := gjson.GetBytes(source, `content.posts.#(slug=="`+post.Get("slug").String()+`")`)
			const values = "data.[title,excerpt,content]|@ugly"
			if seeded.Get("status").String() != "published" || seeded.Get(values).Raw != post.Get(values).Raw {
				t.Errorf("delivered %s\nfrom %s", post.Get(values), seeded)
			}
		}

		in.run("site", "create", "shop")
		if report := in.run("import", marketing, "--site", "shop"); strings.Contains(report, "Not imported") {
			t.Errorf("something was left out:\n%s", report)
		}
		if pages := server.call("", "GET /api/public/content/pages?site=shop", "").Get("items.#").Int(); pages != 3 {
			t.Errorf("got %d pages, want 3", pages)
		}
	})
}
