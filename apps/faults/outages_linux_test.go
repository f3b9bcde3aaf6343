package faults

import (
	"net/http"
	"testing"

	"github.com/pilcrow-cms/pilcrow/packages/pgtest"
	"github.com/pilcrow-cms/pilcrow/packages/s3test"
)

// In these tests the server is started once, and must mend by itself.

func TestPostgreSQLRestarts(t *testing.T) {
	t.Parallel()
	postgres := pgtest.Own(t, "")
	in := install(t, postgres.URL, t.TempDir()).open()
	w := in.write()
	for range byForm(1, 10) {
		for _, mode := range []string{pgtest.Fast, pgtest.Immediate} {
			postgres.Stop(mode)
			w.awaitRefusals(entries, collections, files, mails)
			in.ok("GET /healthz", "")
			postgres.Start()
			w.awaitEveryKind()
		}
	}

	id, trap := w.importRows()
	trap.awaitSprung()
	postgres.Stop(pgtest.Immediate)
	postgres.Start()
	trap.remove()
	w.awaitImport(id)
	w.verify()
}

func TestS3AndSMTPStop(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		s3 := s3test.Start(t)
		in := install(t, database, t.TempDir(), "PILCROW_STORAGE="+s3.URL).open()
		w := in.write()
		stored := "GET /api/media/file/" + in.all("/api/media")[0].Get("storageKey").Str
		for range byForm(1, 3) {
			in.smtp.Stop()
			w.awaitEveryKind()
			eventually(t, "a mail has failed", func() bool {
				return len(in.query("SELECT id FROM _pilcrow_mail WHERE status = 'queued' AND attempts > 0")) > 0
			})
			in.smtp.Resume()

			s3.Stop()
			w.awaitRefusals(files)
			if got := in.send(stored, ""); got.status != http.StatusServiceUnavailable {
				t.Errorf("%s: got %s", stored, got)
			}
			w.awaitWrites(entries, collections, mails)
			s3.Resume()
			w.awaitEveryKind()
		}
		w.verify()
	})
}
