package sqlreuse

import (
	"database/sql"
	"fmt"
	"strings"
	"testing"

	"modernc.org/sqlite"
)

func TestOnlyWhatIsCertainIsLifted(t *testing.T) {
	for query, want := range map[string]string{
		`SELECT 'a', "it's", 'it''s ?;--' FROM t WHERE n = 1-2/3 AND s = 'live'`: `SELECT ?, "it's", ? FROM t WHERE n = 1-2/3 AND s = 'live' [a it's ?;--]`,
		"\n\tDELETE FROM t WHERE a = ''":                                         "\n\tDELETE FROM t WHERE a = ? []",
		`CREATE TABLE t (a DEFAULT 'x')`:                                         "", `SELECT 1; SELECT 'a'`: "", `SELECT X'00'`: "", `SELECT 'open`: "",
		`SELECT ?, 'a'`: "", `SELECT 1 -- 'a`: "", `SELECT /* ' */ 1`: "", `SELECT [a'b], 'c'`: "",
	} {
		got := ""
		if shape, lifted, ok := lift(query, []string{"live"}); ok {
			var texts []any
			for _, text := range lifted {
				texts = append(texts, text.Value)
			}
			got = fmt.Sprint(shape, " ", texts)
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", query, got, want)
		}
	}
}

func TestAStatementIsReusedWhileOpenAfterAnErrorAndAcrossASchemaChange(t *testing.T) {
	pool := sql.OpenDB(Connector{SQLite: &sqlite.Driver{}, DSN: ":memory:"})
	defer pool.Close()
	tx, err := pool.Begin()
	if err != nil {
		t.Fatal(err)
	}
	must := func(_ any, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(tx.Exec("CREATE TABLE t (a TEXT NOT NULL UNIQUE)"))
	must(tx.Exec("INSERT INTO t (a) VALUES ('')"))
	if _, err := tx.Exec("INSERT INTO t (a) VALUES ('')"); err == nil {
		t.Error("a duplicate was accepted")
	}
	must(tx.Exec("INSERT INTO t (a) VALUES ('b''s')"))
	const query = "SELECT * FROM t WHERE a >= '%s' ORDER BY a"
	outer, err := tx.Query(fmt.Sprintf(query, ""))
	must(nil, err)
	defer outer.Close()
	var seen []string
	for outer.Next() {
		var a, inner string
		must(outer.Scan(&a), tx.QueryRow(fmt.Sprintf(query, "b")).Scan(&inner))
		for n := range 2 * maxStatements {
			must(tx.Exec(fmt.Sprint("SELECT ", n)))
		}
		seen = append(seen, a, inner)
	}
	must(nil, outer.Err())
	must(nil, tx.QueryRow(fmt.Sprintf(query, "b")).Scan(new(string)))
	must(tx.Exec("ALTER TABLE t ADD COLUMN b TEXT DEFAULT 'new'"))
	var added string
	must(nil, tx.QueryRow(fmt.Sprintf(query, "b")).Scan(new(string), &added))
	if got := strings.Join(append(seen, added), ","); got != ",b's,b's,b's,new" {
		t.Errorf("got %s", got)
	}
	must(nil, tx.Commit())
}
