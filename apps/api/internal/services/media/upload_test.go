package media_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"mime"
	"strings"
	"sync"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const drawing = `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"><script></script></svg>`

func TestAFileIsServedWithRangesAndCachingUnderItsOwnName(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		picture, reader := apitest.PNG(7, 5), s.Anybody()
		item := s.Member("acme", contracts.Contributor).Upload(`C:\fakepath\東京 "cafe`+"\u0301\u202e"+`".JPG`, picture, "alt", "Noise").OK().
			Has("item.[filename,mimeType,width,height,alt,caption]", `["東京 \"café\".JPG","image/png",7,5,"Noise",null]`)
		if item.Status != 201 || item.Text("item.blurhash") == "" || !strings.HasPrefix(item.Text("item.dominantColor"), "rgb(") {
			t.Errorf("got %d %s", item.Status, item.Body)
		}

		get := "GET " + item.Text("item.url")
		whole := reader.Do(get)
		_, disposition, _ := mime.ParseMediaType(whole.Header.Get("Content-Disposition"))
		if whole.Body != picture || whole.Header.Get("Content-Type") != "image/png" || whole.Header.Get("X-Content-Type-Options") != "nosniff" ||
			!strings.Contains(whole.Header.Get("Cache-Control"), "immutable") || disposition["filename"] != item.Text("item.filename") {
			t.Errorf("got %d %v", whole.Status, whole.Header)
		}
		if part := reader.With("Range", "bytes=1-3").Do(get); part.Status != 206 || part.Body != "PNG" {
			t.Errorf("a range gave %d %q", part.Status, part.Body)
		}
		if again := reader.With("If-None-Match", whole.Header.Get("ETag")).Do(get); again.Status != 304 {
			t.Errorf("a revalidation gave %d", again.Status)
		}
		for _, key := range []string{item.Text("item.id"), "..%2F..%2Fpilcrow.db", "..%2Fsecret.key"} {
			reader.Do("GET /api/media/file/" + key).Missing()
		}
	})
}

// claiming is a PNG whose header claims a size.
func claiming(width, height uint32) string {
	file := []byte(apitest.PNG(2, 2))
	binary.BigEndian.PutUint32(file[16:], width)
	binary.BigEndian.PutUint32(file[20:], height)
	binary.BigEndian.PutUint32(file[29:], crc32.ChecksumIEEE(file[12:29]))
	return string(file)
}

func TestABadFileGetsAClearErrorAndLeavesNothingBehind(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s = s.With(apitest.Settings{"max-upload-mb": "1"})
		admin, picture := s.Admin(), apitest.PNG(50, 50)
		for _, c := range []struct {
			name, content string
			status        int
			code          string
		}{
			{"notes.png", "just text", 400, "INVALID_TYPE"},
			{"paper.jpg", apitest.PDF(), 400, "INVALID_TYPE"},
			{"page.html", "<!doctype html><script></script>", 400, "INVALID_TYPE"},
			{"logo.svg", drawing, 400, "INVALID_TYPE"},
			{"logo.png", drawing, 400, "INVALID_TYPE"},
			{"empty.png", "", 400, "NO_FILE"},
			{"half.png", picture[:len(picture)/2], 400, "INVALID_FILE"},
			{"vast.png", claiming(10_001, 10_000), 413, "PAYLOAD_TOO_LARGE"},
			{"large.png", apitest.PNG(1100, 1000), 413, "PAYLOAD_TOO_LARGE"},
			{"larger.png", apitest.PNG(2200, 1000), 413, "PAYLOAD_TOO_LARGE"},
		} {
			admin.Upload(c.name, c.content).Refused(c.status, c.code, "file")
		}
		admin.Upload("a.png", picture, "folderId", "none").Missing()
		admin.Upload("a.png", picture, "alt", "a\x00").Invalid("alt")
		admin.Do("POST /api/media", `{}`).Refused(400, "NO_FILE")
		form := apitest.Form("a.png", picture, "alt", "A")
		for _, end := range []int{len(form) / 2, len(form) - 40} {
			admin.Multipart().Do("POST /api/media", form[:end]).Refused(400, "INVALID_FILE")
		}
		s.Exec("ALTER TABLE _pilcrow_audit RENAME TO away")
		admin.Upload("a.png", picture).Refused(500, "INTERNAL_ERROR")

		if left := s.Rows("_pilcrow_media") + strings.Join(s.Stored(), " "); left != "" {
			t.Errorf("left behind: %s", left)
		}
	})
}

func TestAnImageThatCannotBeDescribedIsStillTaken(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		item := s.Admin().Upload("odd.png", claiming(300, 200)).OK().Has("item.[width,blurhash]", "[300,null]")
		s.Anybody().Do("GET "+item.Text("item.url")+"?w=64").Refused(400, "INVALID_FILE")
	})
}

func TestSVGNeedsTheSitesLeaveAndIsNeverActiveContent(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin := s.Admin()
		admin.OK("POST /api/settings", `{"allowSvg":true}`)
		s.Member("acme", contracts.Admin).Upload("logo.svg", drawing).Refused(400, "INVALID_TYPE")
		for name, content := range map[string]string{"logo.svg": drawing, "paper.pdf": apitest.PDF()} {
			header := s.Anybody().Do("GET " + admin.Upload(name, content).OK().Text("item.url")).Header
			policy := header.Get("Content-Security-Policy")
			if !strings.HasPrefix(header.Get("Content-Disposition"), "attachment") || !strings.Contains(policy, "sandbox") || strings.Contains(policy, "script") {
				t.Errorf("%s: got %v", name, header)
			}
		}
	})
}

func TestKnownBytesAreStoredOnceAndNoNameOrLabelIsLost(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		admin, picture := s.Admin(), apitest.PNG(4, 4)
		first := admin.Upload("first.png", picture).OK()
		again := admin.Upload("second.png", picture, "alt", "A").OK().
			Has("[deduplicated,item.id,item.filename,item.otherFilenames,item.alt]", `[true,`+first.JSON("item.id")+`,"first.png",["second.png"],"A"]`)
		admin.OK("GET /api/media?q=SECOND").Has("items.#", "1")

		// A label that differs, or that its sender may not add, makes another item.
		differing := admin.Upload("third.png", picture, "alt", "B").OK().Has("[deduplicated,item.alt]", `[true,"B"]`)
		s.As(contracts.Contributor).Upload("first.png", picture, "caption", "C").OK()
		admin.OK("GET /api/media").Has("items.#.[alt,caption]", `[[null,"C"],["B",null],["A",null]]`)
		if again.Status != 200 || len(s.Stored()) != 1 {
			t.Errorf("got %d, and stored %v", again.Status, s.Stored())
		}
		s.Member("acme", contracts.Admin).Upload("first.png", picture).OK().Has("deduplicated", "")

		admin.OK("DELETE /api/media/"+first.Text("item.id")).Has("storageDeleted", "false")
		s.Anybody().Do("GET " + first.Text("item.url")).Missing()
		if !bytes.Equal([]byte(s.Anybody().Do("GET "+differing.Text("item.url")).Body), []byte(picture)) {
			t.Error("deleting one item took another's file")
		}
	})
}

func TestConcurrentUploadsOfTheSameBytesMakeOneItem(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, picture, nodes := s.Admin(), apitest.PNG(20, 20), []*apitest.Server{s, s.Node()}
		var running sync.WaitGroup
		for n := range 8 {
			running.Go(func() { admin.At(nodes[n%2]).Upload("same.png", picture) })
		}
		running.Wait()
		if admin.OK("GET /api/media").Has("items.#", "1"); len(s.Stored()) != 1 {
			t.Errorf("stored %v", s.Stored())
		}
	})
}

func TestDeletingASiteRemovesItsFiles(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		s.AddSite("acme")
		owner := s.Owner()
		owner.Image()
		s.Anybody().Do("GET " + s.Member("acme", contracts.Admin).Upload("a.png", apitest.PNG(9, 9)).Text("item.url") + "?w=3")
		owner.Do("DELETE /api/sites/acme").Refused(400, "SITE_HAS_CONTENT")
		owner.OK("DELETE /api/sites/acme?force=true")
		s.StartJobs()
		s.Eventually("only the other site's file is left", func() bool { return len(s.Stored()) == 1 })
	})
}

func TestMain(m *testing.M) { pgtest.Main(m) }
