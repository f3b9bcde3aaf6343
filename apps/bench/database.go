package main

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// database is a SQLite file, or a database on a PostgreSQL server. It is reached through sqlite3 or psql, so that this module needs no driver.
type database struct {
	// server is nil for SQLite, and then name is the file.
	server *url.URL
	name   string
}

func (d database) pick(sqlite, postgres string) string {
	if d.server == nil {
		return sqlite
	}
	return postgres
}

// url is empty for SQLite.
func (d database) url() string {
	if d.server == nil {
		return ""
	}
	own := *d.server
	own.Path = "/" + d.name
	return own.String()
}

// run returns a line for each row, with bars between its columns.
func (d database) run(ctx context.Context, script string) ([]string, error) {
	if d.server == nil {
		return runScript(exec.CommandContext(ctx, "sqlite3", "-bail", d.name), script)
	}
	return runScript(psql(ctx, d.url()), script)
}

// administer runs a statement, in which %s is the database's name, from outside it. SQLite needs none.
func (d database) administer(ctx context.Context, statement string) (err error) {
	if d.server != nil {
		_, err = runScript(psql(ctx, d.server.String()), "SET client_min_messages = warning; "+fmt.Sprintf(statement, d.name))
	}
	return err
}

func psql(ctx context.Context, url string) *exec.Cmd {
	return exec.CommandContext(ctx, "psql", "--no-psqlrc", "--quiet", "--no-align", "--tuples-only", "--set=ON_ERROR_STOP=1", url)
}

func runScript(cmd *exec.Cmd, script string) ([]string, error) {
	cmd.Stdin, cmd.Stderr = strings.NewReader(script), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmd.Args[0], err)
	}
	return strings.Fields(string(output)), nil
}

// backends returns the folders in /proc of PostgreSQL's processes that serve the database.
func (d database) backends() []string {
	folders, _ := filepath.Glob("/proc/[0-9]*") // the pattern is well formed
	return slices.DeleteFunc(folders, func(folder string) bool {
		title := strings.Fields(textOf(folder + "/cmdline"))
		return slices.Index(title, "postgres:") != 0 || !slices.Contains(title, d.name)
	})
}

// megabytes is what the backends hold apart from the shared buffers.
func (d database) megabytes() (total float64) {
	for _, backend := range d.backends() {
		total += megabytesIn(textOf(backend+"/status"), "RssAnon")
	}
	return total
}
