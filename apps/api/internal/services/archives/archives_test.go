package archives_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/sealedzip"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func backUp(t *testing.T, s *apitest.Server) string {
	t.Helper()
	var file bytes.Buffer
	if _, err := s.Archives.Backup(t.Context(), contracts.Operator(""), &file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func restore(t *testing.T, s *apitest.Server, file string, force bool) error {
	_, err := s.Archives.Restore(t.Context(), contracts.Operator(""), apitest.File(file), archives.RestoreOptions{Force: force, Tell: func(contracts.Progress) {}})
	return err
}

// repack replaces a text in an archive's names and members. Unless it is sealed again, the old checksums stay.
func repack(t *testing.T, file, old, replacement string, seal bool) string {
	t.Helper()
	source, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	plain, sealed := zip.NewWriter(&out), sealedzip.NewWriter(&out, source.File[0].Modified)
	for _, member := range source.File {
		body, _ := member.Open()
		text, _ := io.ReadAll(body)
		name, write := strings.ReplaceAll(member.Name, old, replacement), func(w io.Writer) error {
			_, err := w.Write(bytes.ReplaceAll(text, []byte(old), []byte(replacement)))
			return err
		}
		if !seal {
			w, _ := plain.Create(name)
			err = write(w)
		} else if name != "SHA256SUMS" {
			err = sealed.Add(name, false, write)
		}
	}
	if closer := map[bool]io.Closer{false: plain, true: sealed}[seal]; err != nil || closer.Close() != nil {
		t.Fatal("cannot repack: ", err)
	}
	return out.String()
}

func TestASiteIsCopiedWithinAnInstanceUnderNewIDs(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.OK("POST /api/sample-content")
		s.AddSite("copy")
		report, err := s.TryImport("copy", s.Export(contracts.FormatArchive, ""), contracts.ImportOptions{}, false)
		apitest.Says(t, fmt.Sprint(apitest.Omitted(report), err), "another site here has them")

		const list, values = "GET /api/public/content/posts", "items.#.[slug,publishedAt,data.title,data.cover.width]"
		original := s.Anybody().OK(list)
		copied := s.Anybody().OK(list+"?site=copy").Has(values, original.JSON(values))
		if copied.Text("items.0.id") == original.Text("items.0.id") {
			t.Error("the copy has the original's ids")
		}
		admin.OK("DELETE /api/media/" + original.Text("items.0.data.cover.id") + "?force=true")
		if file := s.Anybody().Do("GET " + copied.Text("items.0.data.cover.url")); file.Status != 200 {
			t.Errorf("the copy's file answers %d", file.Status)
		}
	})
}

func TestAnArchiveThatCannotBeUsedChangesNothing(t *testing.T) {
	apitest.Across(t, func(t *testing.T, from, to *apitest.Server) {
		from.Admin().OK("POST /api/sample-content")
		archive := from.Export(contracts.FormatArchive, "")
		for cause, file := range map[string]string{
			"checksum":        repack(t, archive, "published", "publisheD", false),
			"../":             repack(t, archive, "/files/", "/../../../", false),
			"cut short":       archive[:len(archive)/2],
			"newer Pilcrow":   repack(t, archive, `"version":1,"migration"`, `"version":2,"migration"`, true),
			"no name for":     repack(t, archive, `"excerpt"`, `"x\"; --"`, true),
			"pilcrow restore": backUp(t, from),
		} {
			_, err := to.TryImport("default", file, contracts.ImportOptions{}, false)
			apitest.Says(t, err, cause)
		}
		admin := to.Admin()
		if admin.OK("GET /api/schema/collections").Has("items", "[]"); len(to.Stored()) > 0 {
			t.Errorf("storage has %v", to.Stored())
		}

		siteAdmin := to.Operator("default")
		siteAdmin.IsOwner = false
		_, err := to.Imports.ImportFile(t.Context(), siteAdmin, apitest.File(archive), contracts.ImportOptions{}, false, func(contracts.Progress) {})
		apitest.Says(t, err, "Only an owner")
		admin.Collection("ours")
		_, err = to.TryImport("default", archive, contracts.ImportOptions{}, false)
		apitest.Says(t, err, "Create an empty site")
	})
}

func TestARestoreVerifiesFirstAndOverwritesOnlyByForce(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("posts", "title string")
		entry := admin.Publish("posts", `{"data":{"title":"Before"}}`)
		backup := backUp(t, s)
		admin.OK("PUT "+entry, `{"data":{"title":"After"}}`)
		admin.OK("POST " + entry + "/publish")
		admin.Collection("later")
		s.AddSite("later")
		title := func() string { return s.Anybody().OK("GET " + apitest.Public(entry)).Text("item.data.title") }

		apitest.Says(t, restore(t, s, backup, false), "--force")
		apitest.Says(t, restore(t, s, repack(t, backup, "Before", "Forged", false), true), "checksum")
		apitest.Says(t, restore(t, s, repack(t, backup, `"title"`, `"no name"`, true), true), "damaged")
		apitest.Says(t, restore(t, s, s.Export(contracts.FormatArchive, ""), true), "pilcrow import")
		if title() != "After" {
			t.Fatal("a refused restore changed the instance")
		}

		if err := restore(t, s.Node(), backup, true); err != nil {
			t.Fatal(err)
		}
		s.Eventually("the running server delivers what was restored", func() bool { return title() == "Before" })
		admin.OK("GET /api/schema/collections").Has("items.#.slug", `["posts"]`)
		s.Anybody().Do("GET /api/site?site=later").Refused(404, "SITE_NOT_FOUND")
	})
}

func TestPostgreSQLRestoresManyCollectionsSiteBySite(t *testing.T) {
	const each = 51 // of two sites, before and after: 204
	s := apitest.OnSQLite(t).Opposite()
	s.AddSite("second")
	admins := []apitest.Client{s.Admin(), s.Member("second", contracts.Admin)}
	for i, admin := range admins {
		for n := range each - 1 {
			admin.Collection(fmt.Sprint("kind", n))
		}
		admin.Collection("posts", "title string")
		admin.Publish("posts", `{"data":{"title":"Of site %d"}}`, i)
	}
	backup := backUp(t, s)
	admins[1].Publish("posts", `{"data":{"title":"Later"}}`)

	var committed []int
	_, err := s.Archives.Restore(t.Context(), contracts.Operator(""), apitest.File(backup), archives.RestoreOptions{Force: true, Tell: func(progress contracts.Progress) {
		if progress.Phase == "entries" {
			// In one transaction, others would wait here or see all the old collections.
			outside, cancel := context.WithTimeout(t.Context(), 10*time.Second)
			defer cancel()
			count, _, _ := s.Archives.Tables.Census(outside)
			committed = append(committed, count)
		}
	}})
	if err != nil || !slices.Equal(committed, []int{0, each}) {
		t.Fatalf("before each site, others saw %v collections: %v", committed, err)
	}
	restored := s.Node()
	for i, admin := range admins {
		admin.At(restored).OK("GET /api/schema/collections").Has("items.#", fmt.Sprint(each))
		admin.At(restored).OK("GET /api/content/posts").Has("items.#.data.title", fmt.Sprintf(`["Of site %d"]`, i))
	}
}

func TestABackupIsOfOneInstantWhileEntriesAndTheSchemaChange(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("first", "title string")
		admin.Collection("second", "title string")
		var backups []string
		var writer sync.WaitGroup
		over := make(chan struct{})
		writer.Go(func() {
			defer close(over)
			for i := range 60 {
				admin.Publish("first", `{"data":{"title":"%d"}}`, i)
				if admin.Publish("second", `{"data":{"title":"%d"}}`, i); i%10 == 0 {
					admin.Field("second", fmt.Sprintf("extra%d integer", i)).OK()
				}
			}
		})
		for writing := true; writing; {
			select {
			case <-over:
				writing = false
			default:
				backups = append(backups, backUp(t, s))
			}
		}
		writer.Wait()
		other := s.Opposite()
		for i := 0; i < len(backups); i += len(backups)/6 + 1 {
			if err := restore(t, other, backups[i], true); err != nil {
				t.Fatal(err)
			}
			reader := admin.At(other.Node())
			first, second := reader.Walk("/api/content/first?", "status"), reader.Walk("/api/content/second?", "liveRevisionId")
			if lead := len(first) - len(second); lead != 0 && lead != 1 {
				t.Errorf("the collections have %d and %d entries, which they never did at once", len(first), len(second))
			}
			for _, revision := range contracts.Where(second, func(id string) bool { return id != "" }) {
				reader.OK("GET /api/revisions/" + revision)
			}
		}
	})
}

// The files in testdata were written by a release, and are never replaced.
func TestWhatAReleaseWroteStillOpens(t *testing.T) {
	site, siteErr := os.ReadFile("testdata/site-1.zip")
	backup, err := os.ReadFile("testdata/backup-1.zip")
	if err != nil || siteErr != nil {
		t.Fatal(err, siteErr)
	}
	apitest.Across(t, func(t *testing.T, imported, restored *apitest.Server) {
		imported.Import(string(site), contracts.ImportOptions{})
		if err := restore(t, restored, string(backup), false); err != nil {
			t.Fatal(err)
		}
		for _, s := range []*apitest.Server{imported, restored.Node()} {
			post := s.Anybody().OK("GET /api/public/content/posts/leek").Has("item.[data.title,publishedAt,bylines.0.slug]", `["Leek soup","2015-03-04T05:06:07.000Z","desk"]`)
			apitest.Says(t, s.Anybody().Do("GET "+post.Text("item.data.content.1.asset.url")).Body, "PNG")
			s.Anybody().OK("GET /api/public/search?q=simmer").Has("items.#", "1")
			s.Anybody().OK("GET /api/comments/posts/leek").Has("items.#.body", `["Good"]`)
		}
	})
}
