// Package archives is the file that holds a whole site, or for a backup a whole instance: a zip of
// tables as JSON Lines, and of files. It is the same from both databases, and opens on either.
package archives

import (
	"context"
	"encoding/json"
	"errors"
	"io"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/accounts"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/packages/sealedzip"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Manifest is the name of the member that tells an archive from any other zip.
const Manifest = "manifest.json"

// The kinds of archive, and the version of both.
const (
	ofSite        = "pilcrow-site"
	ofInstance    = "pilcrow-backup"
	formatVersion = 1
)

// Tables copies rows.
type Tables interface {
	OfSite() []string
	OfInstance() []string
	Version(ctx context.Context) (int, error)
	Snapshot(ctx context.Context, as string, fn func(ctx context.Context, name string) error) error
	Hold(ctx context.Context, as, siteID string, fn func(context.Context) error) error
	Files(ctx context.Context, siteID string) ([]string, error)
	Write(ctx context.Context, w io.Writer, table contracts.Table) (int, error)
	Each(source io.Reader, visit func(row map[string]any) error) error
	Load(ctx context.Context, source io.Reader, table contracts.Table, rewrite func(string) string) error
	Holding(ctx context.Context, siteID string) (string, error)
	Clear(ctx context.Context, siteID string) error
	Taken(ctx context.Context, table, siteID string, ids []string) (bool, error)
	FitsOneTransaction(tables int) bool
	Census(ctx context.Context) (collections int, used bool, err error)
	Wipe(ctx context.Context) (heads map[string]int, err error)
	Settle(ctx context.Context, heads map[string]int) error
}

// Sites lists the instance's.
type Sites interface {
	List(ctx context.Context) ([]contracts.Site, error)
}

// Service writes and reads archives.
type Service struct {
	contracts.Kernel
	Tables   Tables
	Sites    Sites
	Schema   *schema.Service
	Media    *media.Service
	Accounts *accounts.Service
	Origins  intake.Origins
	Plugins  Plugins
	Replay   entries.Replayer
	// Derived makes, for one entry, what an archive leaves out: its indexes and its schedule's job.
	Derived []func(context.Context, contracts.EntryChanged) error
	// Resume leaves the jobs that a site's other rows wait for.
	Resume  func(ctx context.Context, siteID string) error
	Key     Key
	Release string
}

type manifest struct {
	Kind    string `json:"kind"`
	Version int    `json:"version"`
	// Migration is the last that its tables had.
	Migration int                `json:"migration"`
	Release   string             `json:"release"`
	CreatedAt contracts.Time     `json:"createdAt"`
	SiteIDs   []string           `json:"siteIds"`
	Members   []contracts.Member `json:"members,omitempty"`
	Guards    []guard            `json:"guards,omitempty"`
	KeyDigest string             `json:"keyDigest,omitempty"`
}

func tablePath(siteID, table string) string {
	if siteID == "" {
		return "instance/" + table + ".jsonl"
	}
	return "sites/" + siteID + "/" + table + ".jsonl"
}

func entriesPath(siteID, collectionID string) string {
	return tablePath(siteID, "entries/"+collectionID)
}
func filePath(siteID, object string) string { return "sites/" + siteID + "/files/" + object }

// archive is an open one.
type archive struct {
	*sealedzip.Reader
	manifest
}

// open reads the manifest, and refuses an archive of another kind or from a later release.
func (s *Service) open(ctx context.Context, file intake.File, kind string) (a archive, err error) {
	const maxManifestBytes = 64 << 20
	if a.Reader, err = sealedzip.Open(file, file.Size); err == nil {
		err = a.Read(Manifest, func(text io.Reader) error {
			if json.NewDecoder(io.LimitReader(text, maxManifestBytes)).Decode(&a.manifest) != nil {
				return &sealedzip.Error{Reason: "its manifest cannot be read"}
			}
			return nil
		})
	}
	migration, failure := s.Tables.Version(ctx)
	switch {
	case err != nil || failure != nil:
		return a, refusalOf(errors.Join(err, failure))
	case a.Kind == ofInstance && kind == ofSite:
		return a, contracts.InvalidFile.Errorf("This is a backup of a whole instance. Give it to pilcrow restore.")
	case a.Kind == ofSite && kind == ofInstance:
		return a, contracts.InvalidFile.Errorf("This is the archive of one site. Give it to pilcrow import.")
	case a.Kind != kind || len(a.SiteIDs) == 0:
		return a, contracts.InvalidFile.Errorf("This zip file is no archive of Pilcrow's.")
	case a.Version > formatVersion || a.Migration > migration:
		return a, contracts.InvalidFile.Errorf("This archive is from a newer Pilcrow (%s). Upgrade this one first.", contracts.Excerpt(a.Release))
	}
	return a, nil
}

func (a archive) verify(ctx context.Context, tell func(contracts.Progress)) error {
	progress := contracts.Progress{Phase: "checking", Total: int64(a.Size)}
	return refusalOf(a.Verify(ctx, func(bytes int64) {
		progress.Done += bytes
		tell(progress)
	}))
}

func refusalOf(err error) error {
	if fault, isFault := errors.AsType[*sealedzip.Error](err); isFault {
		return contracts.InvalidFile.Errorf("The archive cannot be used: %v.", fault)
	}
	return err
}

// each visits the rows of a member. A table that an earlier release lacked has none.
func (s *Service) each(a archive, name string, visit func(row map[string]any) error) error {
	if !a.Has(name) {
		return nil
	}
	return refusalOf(a.Read(name, func(rows io.Reader) error { return s.Tables.Each(rows, visit) }))
}

func textIn(row map[string]any, column string) string {
	text, _ := row[column].(string)
	return text
}
