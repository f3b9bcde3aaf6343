package pgtest

import (
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
)

var errNotInstalled = errors.New("PostgreSQL is not installed")

// findBinaries returns the folder of the server's programs, which packages
// often keep off the PATH.
func findBinaries() (string, error) {
	var folders []string
	if initdb, err := exec.LookPath("initdb"); err == nil {
		if target, err := filepath.EvalSymlinks(initdb); err == nil {
			folders = append(folders, filepath.Dir(target))
		}
	}
	for _, pattern := range []string{
		"/usr/lib/postgresql/*/bin",
		"/usr/pgsql-*/bin",
		"/opt/homebrew/opt/postgresql*/bin",
		"/usr/local/opt/postgresql*/bin",
		"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
		"/Applications/Postgres.app/Contents/Versions/*/bin",
		`C:\Program Files\PostgreSQL\*\bin`,
	} {
		versions, _ := filepath.Glob(pattern) // The patterns are well formed.
		slices.Reverse(versions)
		folders = append(folders, versions...)
	}
	for _, folder := range folders {
		// A client-only package has the folder, but no server in it.
		if _, err := exec.LookPath(filepath.Join(folder, "postgres")); err == nil {
			return folder, nil
		}
	}
	return "", errNotInstalled
}
