package faults

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestKills(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		in := install(t, database, t.TempDir()).open()
		w := in.write()
		random, kills := rand.New(rand.NewPCG(1, 2)), 0
		// A kill that finds no request under way proves little, and is not counted.
		for counted := 0; counted < byForm(5, 100); kills++ {
			w.awaitWrites([]string{entries, collections, files, mails}[kills%4])
			time.Sleep(time.Duration(random.IntN(300)) * time.Millisecond)
			before := w.cutOffSoFar()
			in.server.Kill()
			if in.start(); w.cutOffSoFar() > before {
				counted++
			}
		}
		t.Logf("%d kills", kills)
		w.verify()
	})
}

func TestAKillInsideAMigration(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		in := install(t, database, t.TempDir())
		must(t, os.Mkdir(in.data, 0o700))
		in.exec("CREATE TABLE _pilcrow_migrations (number INTEGER PRIMARY KEY, name TEXT NOT NULL, applied_at TEXT NOT NULL)")
		trap := in.trap("_pilcrow_migrations", "NEW.number = 10")
		in.launch()
		trap.killInside()
		if tables := in.tables(); !slices.Equal(tables, []string{"_pilcrow_migrations"}) || len(in.query("SELECT name FROM _pilcrow_migrations")) > 0 {
			t.Fatalf("half a migration shows: %v", tables)
		}

		// Ever later kills meet the rest of a first start: the other migrations, the queue's, and the secret key.
		for life := 5 * time.Millisecond; ; life += life / 2 {
			in.launch()
			time.Sleep(life)
			select {
			case <-in.server.Exited:
				t.Fatalf("the server ended as it started: %v", in.server.Cmd.ProcessState)
			default:
			}
			serving := in.send("GET /healthz", "").succeeded()
			if in.server.Kill(); serving {
				break
			}
		}
		in.open().write().verify()
	})
}

func (in *installation) tables() []string {
	return in.query(in.pick("SELECT name FROM sqlite_schema WHERE type = 'table'", "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"))
}

// A change's audit record is written after its table has been made, altered or dropped.
func TestAKillInsideASchemaChange(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		in := install(t, database, t.TempDir()).open()
		w := in.write()
		for _, action := range []string{"collection.created", "field.created", "field.deleted", "collection.deleted"} {
			in.trap("_pilcrow_audit", "NEW.action = '"+action+"'").killInside()
			in.start()
			w.awaitWrites(entries, collections)
		}
		w.verify()
	})
}

func TestAKillInsideAnImport(t *testing.T) {
	onBoth(t, func(t *testing.T, database string) {
		in := install(t, database, t.TempDir()).open()
		w := in.write()
		id, trap := w.importRows()
		trap.killInside()
		table := in.query("SELECT table_name FROM _pilcrow_collections WHERE slug = 'rows'")[0]
		if there := len(in.query("SELECT id FROM " + table)); there == 0 || there > rowsInABatch {
			t.Errorf("%d rows are there, want the first batch and nothing of the second", there)
		}
		in.start()
		w.awaitImport(id)
		w.verify()
	})
}

const rowsInABatch, importedRows = 250, 400

// importRows starts an import, which a trap holds in the middle of its second batch.
func (w *writers) importRows() (id string, midway *trap) {
	var file strings.Builder
	file.WriteString("slug,title,body\n")
	for number := range importedRows {
		name := fmt.Sprint("row", number)
		fmt.Fprintf(&file, "%s,%[1]s,\"%s\"\n", name, filler(name))
		w.add(&story{kind: entries, name: name, steps: []step{{"an import", "", "content.created", "draft " + name}}, acknowledged: 1, sent: 1})
	}
	w.in.addCollection("rows")
	midway = w.in.trap("_pilcrow_audit", `NEW.details LIKE '%"row300"%'`)
	id = w.in.ok("POST /api/imports", form("rows.csv", file.String())).Get("item.id").Str
	w.in.ok("POST /api/imports/"+id+"/start", `{"collection":"rows"}`)
	return id, midway
}

// awaitImport does nothing to start it again.
func (w *writers) awaitImport(id string) {
	w.in.Helper()
	w.finish()
	began := time.Now()
	eventually(w.in.T, "the import is done", func() bool {
		time.Sleep(200 * time.Millisecond)
		item := w.in.ok("GET /api/imports/"+id, "").Get("item")
		if status := item.Get("status").Str; status != "running" && status != "done" {
			w.in.Fatalf("the import is %s", item.Raw)
		}
		return item.Get("status").Str == "done"
	})
	w.in.Logf("the import was done after %.0f s", time.Since(began).Seconds())
}
