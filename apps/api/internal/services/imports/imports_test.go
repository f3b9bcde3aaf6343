package imports_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/imports"
	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func rows(count int) string {
	var file strings.Builder
	file.WriteString("title\n")
	for i := range count {
		fmt.Fprintln(&file, "Row", i)
	}
	return file.String()
}

func upload(admin apitest.Client, name, content string) (path string) {
	return "/api/imports/" + admin.Multipart().OK("POST /api/imports", apitest.Form(name, content)).Text("item.id")
}

func await(s *apitest.Server, admin apitest.Client, path string) (reply apitest.Reply) {
	s.Eventually("the import is over", func() bool {
		reply = admin.OK("GET " + path)
		return !strings.HasSuffix(reply.Text("item.status"), "ing")
	})
	return reply
}

func TestAnUploadIsPreviewedAndThenRunAsAJob(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("items", "title string")
		s.StartJobs()
		path := upload(admin, "misnamed.xml", rows(60))
		admin.OK("GET "+path).Has("item.[format,status,hasFile]", `["csv","uploaded",true]`)
		admin.Do("POST "+path+"/start", `{"dateOrder":"ymd"}`).Invalid("dateOrder")

		admin.OK("POST " + path + "/preview")
		apitest.Says(t, await(s, admin, path).Has("item.status", `"failed"`).Text("item.error"), "collection is required", "items")
		admin.OK("POST "+path+"/preview", `{"collection":"items"}`)
		await(s, admin, path).Has("item.[status,report.entries.created,report.columns.0.target,report.samples.0.title]", `["previewed",60,"title","Row 0"]`)
		admin.OK("GET /api/content/items").Has("items", "[]")

		admin.OK("POST "+path+"/start", `{"collection":"items"}`)
		await(s, admin, path).Has("item.[status,report.dryRun,report.entries.created,hasFile]", `["done",false,60,false]`)
		admin.OK("GET /api/content/items?limit=1").Has("total", "60")
		admin.Do("POST "+path+"/start").Refused(409, "CONFLICT")
		s.Eventually("the file is gone", func() bool { return len(s.Stored()) == 0 })
		apitest.Says(t, admin.OK("GET /api/audit?limit=1").Body, "import.finished", admin.ID)
	})
}

func TestAnInterruptedImportGoesOnWhereItWas(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin, options := s.Admin(), contracts.ImportOptions{Collection: "items"}
		admin.Collection("items", "title string")
		// Long enough that it is not read at once.
		file := strings.ReplaceAll(rows(500), "Row", strings.Repeat("word ", 1000))
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		partial, err := s.Imports.ImportFile(ctx, s.Operator("default"), apitest.File(file), options, false, func(at contracts.Progress) {
			if at.Phase == "entries" && at.Done > at.Total*2/3 {
				interrupt()
			}
		})
		if made := partial.Entries.Created; !errors.Is(err, context.Canceled) || made == 0 || made == 500 {
			t.Fatalf("it made %d entries, and ended with %v", made, err)
		}
		if resumed := s.Node().Import(file, options); resumed.Entries != (contracts.Tally{Created: 500}) {
			t.Errorf("the report has %+v", resumed.Entries)
		}
		admin.OK("GET /api/content/items?limit=1").Has("total", "500")
		admin.OK("GET /api/imports").Has("items.#.status", `["done"]`)
	})
}

func TestAnImportWhoseProcessDiedIsTakenOver(t *testing.T) {
	apitest.OnBoth(t, func(t *testing.T, s *apitest.Server) {
		admin := s.Admin()
		admin.Collection("items", "title string")
		path := upload(admin, "items.csv", rows(3))
		admin.OK("POST " + path + "/start")
		admin.Do("POST "+path+"/start").Refused(409, "CONFLICT")
		admin.OK("POST "+path+"/stop").Has("item.status", `"stopped"`)
		admin.OK("POST " + path + "/start")

		s.Exec("UPDATE _pilcrow_imports SET holder = 'another', held_until = '" + contracts.TimeOf(s.Now().Add(time.Hour)).String() + "'")
		watch := func() {
			if err := s.Imports.Watch(t.Context(), imports.Ticket{SiteID: admin.SiteID, ImportID: apitest.ID(path)}); err != nil {
				t.Fatal(err)
			}
		}
		watch()
		apitest.Says(t, s.Rows("_pilcrow_imports"), "holder:another")
		s.Advance(2 * time.Hour)
		watch()
		await(s, admin, path).Has("item.[status,report.entries.created]", `["done",3]`)
	})
}

func TestAnImportRunsWithTheRoleThatItsStarterHasNow(t *testing.T) {
	s := apitest.OnSQLite(t)
	admin, demoted := s.Admin(), s.Admin()
	admin.Collection("items", "title string")
	path := upload(demoted, "items.csv", rows(3))
	demoted.OK("POST " + path + "/start")
	admin.OK("PUT /api/users/"+demoted.ID, `{"role":%d}`, contracts.Editor)
	s.StartJobs()
	await(s, admin, path).Has("item.[status,report.entries.created]", `["failed",0]`)
}

func TestWhatIsNoImportIsRefusedAtOnceWithItsCause(t *testing.T) {
	s := apitest.OnSQLite(t).With(apitest.Settings{"max-import-mb": "1"})
	admin := s.Admin().Multipart()
	for cause, file := range map[string]string{
		"empty": " \n", "application/pdf": apitest.PDF(), "gzip": "\x1f\x8b\x08", "old Excel": "\xd0\xcf\x11\xe0", "cut short": "PK\x03\x04", "at most 1 MB": rows(120_000),
	} {
		apitest.Says(t, admin.Do("POST /api/imports", apitest.Form("file", file)).Error("message"), cause)
	}
	if kept := s.Stored(); len(kept) > 0 {
		t.Errorf("storage has %v", kept)
	}
	for range 10 {
		upload(admin, "items.csv", rows(1))
	}
	admin.Do("POST /api/imports", apitest.Form("items.csv", rows(1))).Refused(409, "CONFLICT")
}
