package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

func (in *installation) write(name, content string) {
	in.t.Helper()
	if err := os.WriteFile(filepath.Join(in.dir, name), []byte(content), 0o600); err != nil {
		in.t.Fatal(err)
	}
}

const itemsSchema = `{"version":"1","collections":[{"slug":"items","label":"Items","fields":[{"slug":"title","label":"Title","type":"string"}]}]}`

func TestAnImportThatIsKilledResumes(t *testing.T) {
	const rows = 3000
	file := "title\n"
	for i := range rows {
		file += fmt.Sprintln("Row", i)
	}
	onBoth(t, func(t *testing.T, in *installation) {
		in.write("schema.json", itemsSchema)
		in.write("items.csv", file)
		in.run("schema", "apply", "schema.json")
		token, server := in.ownerToken(), in.start()
		total := func() int64 { return server.call(token, "GET /api/content/items?limit=1", "").Get("total").Int() }

		importer := in.command(t.Context(), "import", "items.csv")
		if err := importer.Start(); err != nil {
			t.Fatal(err)
		}
		server.eventually("a batch is in", func() bool { return total() > 0 })
		_ = importer.Process.Kill()
		if importer.Wait() == nil || total() == rows {
			t.Fatal("the import was over before it was killed")
		}
		if report := in.run("import", "items.csv", "--json"); gjson.Get(report, "entries.created").Int() != rows || total() != rows {
			t.Errorf("the site has %d entries after %s", total(), report)
		}
	})
}

func TestTheCommandsThatMoveASchemaASiteAndAnInstance(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		in.write("schema.json", itemsSchema)
		in.write("rows.txt", "Name;Status\nTea;published\n")
		if differs := in.try("schema", "diff", "schema.json", "--exit-code"); differs.code != 1 || !strings.Contains(differs.stdout, "create collection items") {
			t.Errorf("got %+v", differs)
		}
		in.run("schema", "apply", "schema.json")
		in.run("schema", "pull", "pulled.json")
		in.run("schema", "diff", "pulled.json", "--exit-code")
		in.mustFail("import rows.txt", "--collection is required")
		in.run("import", "rows.txt", "--collection", "items", "--column", "Name=title")
		in.write("empty.json", `{"version":"1","collections":[]}`)
		in.mustFail("schema apply empty.json", "--allow-data-loss")

		const list = "GET /api/public/content/items"
		want := in.start().call("", list, "").Raw
		site, backup := filepath.Join(in.dir, "site.zip"), filepath.Join(in.dir, "backup.zip")
		in.run("export", site)
		const replacing = "replacing the file that was there"
		if first, second := in.run("backup", backup), in.run("backup", backup); strings.Contains(first, replacing) || !strings.Contains(second, replacing) {
			t.Errorf("two backups to one file said:\n%s\n%s", first, second)
		}
		for _, command := range [][]string{{"import", site}, {"restore", backup}} {
			other := install(t)
			other.run(command...)
			if got := other.start().call("", list, "").Raw; got != want || !strings.Contains(got, "Tea") {
				t.Errorf("%s gave %s, want %s", command[0], got, want)
			}
		}

		stored := gjson.Get(in.run("backup", "--json"), "name").Str
		in.run("schema", "apply", "empty.json", "--allow-data-loss")
		in.mustFail("restore "+stored, "--force")
		in.run("restore", stored, "--force")
		in.run("schema", "diff", "schema.json", "--exit-code")
	})
}
