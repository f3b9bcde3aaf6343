package pgtest

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

func TestMain(m *testing.M) { Main(m) }

func dial(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	connection, err := pgx.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = connection.Close(context.Background()) })
	return connection
}

func TestConcurrentTestsGetSeparateDatabases(t *testing.T) {
	for range 6 {
		t.Run("creates the same table", func(t *testing.T) {
			t.Parallel()
			if _, err := dial(t, URL(t)).Exec(t.Context(), "CREATE TABLE mine (n int)"); err != nil {
				t.Fatal(err)
			}
		})
	}
}

func TestDatabaseIsDroppedEvenWhileInUse(t *testing.T) {
	URL(t) // Skips here rather than in the subtest.
	var url string
	t.Run("leaves a connection open", func(inner *testing.T) {
		url = URL(inner)
		dial(t, url)
	})
	_, err := pgx.Connect(t.Context(), url)
	const noSuchDatabase = "3D000"
	if failure, ok := errors.AsType[*pgconn.PgError](err); !ok || failure.Code != noSuchDatabase {
		t.Fatalf("connecting afterwards: %v", err)
	}
}

func TestDatabaseIsUTF8AndSortsLikeADictionary(t *testing.T) {
	var encoding string
	var dictionary bool
	err := dial(t, URL(t)).QueryRow(t.Context(), "SELECT current_setting('server_encoding'), 'a' < 'B'").Scan(&encoding, &dictionary)
	if err != nil {
		t.Fatal(err)
	}
	if encoding != "UTF8" {
		t.Errorf("encoding = %s", encoding)
	}
	if process.server.locale == "" {
		t.Skip("the order of text needs PostgreSQL 15 or later, built with ICU")
	}
	if !dictionary {
		t.Error("a does not sort before B")
	}
}

func TestNamedServerIsUsedAndLeftRunning(t *testing.T) {
	given := URL(t)
	givenName := dial(t, given).Config().Database
	separator := "?"
	if strings.Contains(given, "?") {
		separator = "&"
	}
	named, err := openServer(given + separator + "dbname=" + givenName)
	if err != nil {
		t.Fatal(err)
	}
	name, err := named.create()
	if err != nil {
		t.Fatal(err)
	}
	if got := dial(t, named.urlOf(name)).Config().Database; got != name {
		t.Errorf("connected to %s, want %s", got, name)
	}
	if err := errors.Join(named.drop(name), named.close()); err != nil {
		t.Fatal(err)
	}
	dial(t, given)
}

func TestBadServerAddressNamesTheVariable(t *testing.T) {
	if _, err := openServer("host=localhost"); err == nil || !strings.Contains(err.Error(), serverVariable) {
		t.Fatalf("got %v", err)
	}
}

func BenchmarkURL(b *testing.B) {
	URL(b)
	for b.Loop() {
		URL(b)
	}
}
