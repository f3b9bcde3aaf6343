package apitest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
	"github.com/pilcrow-cms/pilcrow/shared/db/dbtest"
)

// Across runs test from each database to an empty installation on the other.
func Across(t *testing.T, test func(t *testing.T, from, to *Server)) {
	OnBoth(t, func(t *testing.T, from *Server) { test(t, from, from.Opposite()) })
}

// RestoreFrom fills an empty installation from a backup of another. A Node then has its secret key.
func (s *Server) RestoreFrom(other *Server) {
	s.t.Helper()
	var backup bytes.Buffer
	_, err := other.Archives.Backup(s.t.Context(), contracts.Operator(""), &backup)
	s.must(err)
	_, err = s.Archives.Restore(s.t.Context(), contracts.Operator(""), File(backup.String()), archives.RestoreOptions{Tell: func(contracts.Progress) {}})
	s.must(err)
}

// Opposite opens an empty installation on the other database.
func (s *Server) Opposite() *Server {
	return Open(s.t, dbtest.Empty(s.t, map[bool]db.Dialect{true: db.Postgres, false: db.SQLite}[s.at.URL == ""]), nil)
}

// PublicFile reads one of the public test files, which are not in the repository.
func PublicFile(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("PILCROW_TEST_DATA")
	if folder == "" {
		t.Skip("set PILCROW_TEST_DATA to the folder of public test files")
	}
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// File is content to import or restore.
func File(content string) intake.File {
	return intake.File{ReaderAt: strings.NewReader(content), Name: "file", Size: int64(len(content))}
}

// TryImport imports into a site as the command does.
func (s *Server) TryImport(site, content string, options contracts.ImportOptions, dryRun bool) (contracts.Report, error) {
	return s.Imports.ImportFile(s.t.Context(), s.Operator(site), File(content), options, dryRun, func(contracts.Progress) {})
}

// Import is TryImport for a file that must come into the default site.
func (s *Server) Import(content string, options contracts.ImportOptions) contracts.Report {
	s.t.Helper()
	report, err := s.TryImport(contracts.DefaultSite, content, options, false)
	s.must(err)
	return report
}

// Export returns the default site, or one of its collections, as a file.
func (s *Server) Export(format contracts.ImportFormat, collection string) string {
	s.t.Helper()
	var file bytes.Buffer
	_, err := s.Exports.Export(s.t.Context(), s.Operator(contracts.DefaultSite), format, collection, &file)
	s.must(err)
	return file.String()
}

// Omitted lists what a report says was left out or changed, a line each.
func Omitted(report contracts.Report) (text string) {
	for _, omission := range report.NotImported {
		text += fmt.Sprintf("%s (%d): %s %s\n", omission.What, omission.Count, omission.Reason, omission.Names)
	}
	return text
}

// Says checks that a text, or an error, has each of some parts.
func Says(t testing.TB, said any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(said), part) {
			t.Errorf("%q is not in:\n%.3000v", part, said)
		}
	}
}
