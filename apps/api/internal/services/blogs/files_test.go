package blogs_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// oldSite serves a picture for every path with "cat" in it, and returns a server that may fetch from it.
func oldSite(t *testing.T, s *apitest.Server) (allowed *apitest.Server, address string, hits *atomic.Int32) {
	hits = new(atomic.Int32)
	old := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if hits.Add(1); strings.Contains(r.URL.Path, "cat") {
			fmt.Fprint(w, apitest.PNG(60, 40))
		} else {
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(old.Close)
	return s.With(apitest.Settings{"outbound-allow": strings.TrimPrefix(old.URL, "http://")}), old.URL, hits
}

// F39.
func TestLinksToAnAttachmentAndItsResizedCopiesLeadToTheLibrary(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, guarded *apitest.Server) {
		s, old, hits := oldSite(t, guarded)
		uploads := old + "/wp-content/uploads/2015/03/"
		file := export(
			item(1, "pets", "@_thumbnail_id=2", strings.ReplaceAll(`content:encoded=<img src="~cat-300x200.png" alt="Small">
				<p><a href="~cat.png?ver=2#top">Full size</a></p><form><input type="image" src="~cat-150x150.png"></form><img src="~lost.png">`, "~", uploads)),
			item(2, "cat", "wp:post_type=attachment", "wp:attachment_url="+uploads+"cat.png", "@_wp_attachment_image_alt=A cat"),
			item(3, "lost", "wp:post_type=attachment", "wp:attachment_url="+uploads+"lost.png"),
		)

		guarded.AddSite("guarded")
		refused, err := guarded.TryImport("guarded", file, contracts.ImportOptions{}, false)
		if _, dryErr := s.TryImport(contracts.DefaultSite, file, contracts.ImportOptions{}, true); err != nil || dryErr != nil || refused.Media.Created > 0 || hits.Load() > 0 {
			t.Fatalf("the guarded client or a dry run fetched %d files: %v, %v", hits.Load(), err, dryErr)
		}

		apitest.Says(t, apitest.Omitted(s.Import(file, contracts.ImportOptions{})), "answered 404", "lost.png")
		admin := s.Admin()
		cat := admin.OK("GET /api/media").Has("items.#.[filename,alt,width]", `[["cat.png","A cat",60]]`)
		id, address := cat.Text("items.0.id"), apitest.Origin+contracts.MediaFilePath+cat.Text("items.0.storageKey")
		post := s.Anybody().OK("GET /api/public/content/posts/pets").
			Has("item.data.[featured_image.id,content.0.asset._ref,content.0.alt,content.1.markDefs.0.href]", fmt.Sprintf(`[%q,%[1]q,"Small",%q]`, id, address+"#top"))
		if strings.Contains(post.Body, uploads+"cat") || !strings.Contains(post.Body, uploads+"lost.png") {
			t.Errorf("only the lost file should lead to the old site: %s", post.Body)
		}
		apitest.Says(t, admin.OK("GET /api/media/"+id+"/usage").Body, "pets")

		if again := s.Import(file, contracts.ImportOptions{}); again.Media != (contracts.Tally{Existing: 1}) || hits.Load() != 3 {
			t.Errorf("a second import has %+v, after %d fetches in all", again.Media, hits.Load())
		}
	})
}
