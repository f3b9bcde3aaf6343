// Package imports takes a file of any known format into a site, and keeps the record of that.
// An import can outlast a job's attempt, so a job only watches over it: see run.go.
package imports

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/archives"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	kind = "import"
	// A site keeps this many records, of which only so many have a file waiting, and each for so long.
	recordsKept, maxWaiting = 50, 10
	fileLifetime            = 7 * 24 * time.Hour
)

// Store holds a site's imports, newest first, under their fingerprints.
type Store interface {
	contracts.Shelf[contracts.Import]
	// These two report whether the import's holder still has it.
	Renew(ctx context.Context, i contracts.Import) (bool, error)
	Advance(ctx context.Context, i contracts.Import) (bool, error)
}

// Members finds who an import runs as.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Service manages imports.
type Service struct {
	*intake.Site
	Store      Store
	Members    Members
	Seeds      *seeds.Service
	Archives   *archives.Service
	Jobs       contracts.Jobs
	Background contracts.Background
	Logger     *slog.Logger
	MaxBytes   int64
	Release    string
	// local holds the *attempt of each import that this process is running, by its id.
	local sync.Map
}

// List returns the site's latest imports, with their counts and none of the rest of their reports.
func (s *Service) List(ctx context.Context, who contracts.Actor) ([]contracts.Import, error) {
	if err := s.Require(who, contracts.ImportsManage); err != nil {
		return nil, err
	}
	all, err := s.Store.All(ctx, who.SiteID)
	return contracts.Map(all, func(i contracts.Import) contracts.Import {
		i.Report.NotImported, i.Report.Columns, i.Report.Samples = contracts.Omissions{}, nil, nil
		return s.asItStands(i)
	}), err
}

// Get returns an import, with its progress and its report so far.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (contracts.Import, error) {
	if err := s.Require(who, contracts.ImportsManage); err != nil {
		return contracts.Import{}, err
	}
	i, err := contracts.Need(ctx, s.Store, who.SiteID, kind, id)
	return s.asItStands(i), err
}

func (s *Service) asItStands(i contracts.Import) contracts.Import {
	if running, here := s.local.Load(i.ID); here && i.IsBusy() {
		i.Progress = *running.(*attempt).progress.Load()
	} else if i.IsBusy() && i.Object == "" && s.Now().After(i.HeldUntil) {
		i.Status = contracts.ImportIsStopped // a command that was killed
	}
	i.HasFile = i.Object != ""
	return i
}

// ErrTooLarge refuses an upload past the limit.
func (s *Service) ErrTooLarge() error {
	return contracts.PayloadTooLarge.At("file", contracts.IssueTooBig, "must be at most %d MB; the command pilcrow import takes larger ones", s.MaxBytes>>20)
}

// MayUpload refuses before a body is read.
func (s *Service) MayUpload(ctx context.Context, who contracts.Actor) error {
	all, err := s.List(ctx, who)
	if len(contracts.Where(all, func(i contracts.Import) bool { return i.HasFile })) >= maxWaiting {
		return contracts.Conflict.Errorf("This site has %d files waiting to be imported. Finish or delete one first.", maxWaiting)
	}
	return err
}

// Upload keeps a file, and tells its format. Nothing is imported until it is started.
func (s *Service) Upload(ctx context.Context, who contracts.Actor, filename string, body io.Reader) (i contracts.Import, err error) {
	if err := s.MayUpload(ctx, who); err != nil {
		return i, err
	}
	spooled, err := s.Media.Spool.Copy(io.LimitReader(body, s.MaxBytes+1))
	if err != nil {
		return i, err
	}
	defer spooled.Close()
	if spooled.Size > s.MaxBytes {
		return i, s.ErrTooLarge()
	}
	if i, err = s.describe(who, intake.File{ReaderAt: spooled, Name: filename, Size: spooled.Size}, contracts.ImportOptions{}); err != nil {
		return i, err
	}
	// Its name cannot be guessed, since the store's bucket may be open to the world. The job comes first, in case this process dies.
	i.Object = who.SiteID + "/imports/" + rand.Text()
	err = s.InSite(ctx, who.SiteID, func(ctx context.Context) error { return s.expireAt(ctx, i, s.Now().Add(fileLifetime)) })
	if err == nil {
		err = s.Media.Storage.Upload(ctx, i.Object, spooled.Reader(), storage.UploadOptions{Size: i.Size, ContentType: "application/octet-stream"})
	}
	if err == nil {
		err = s.Write(ctx, who, contracts.ImportsManage, func(ctx context.Context) error { return s.add(ctx, who, contracts.ImportUploaded, &i) })
	}
	return s.asItStands(i), err
}

func (s *Service) describe(who contracts.Actor, file intake.File, options contracts.ImportOptions) (i contracts.Import, err error) {
	name := strings.ToValidUTF8(strings.ReplaceAll(file.Name[strings.LastIndexAny(file.Name, `/\`)+1:], "\x00", ""), "")
	i = contracts.Import{Owned: s.Own(who), Filename: contracts.Excerpt(name), Size: file.Size, Status: contracts.ImportIsUploaded, AccountID: contracts.NullString(who.AccountID), Via: who.Via}
	if i.Format, err = detect(file, options); err != nil {
		return i, err
	}
	sum := sha256.New()
	_, err = io.Copy(sum, file.Open())
	i.Digest, i.Report = hex.EncodeToString(sum.Sum(nil)), contracts.Report{Format: i.Format}.With()
	return i, err
}

// add stores a new import, and forgets the oldest that are over.
func (s *Service) add(ctx context.Context, who contracts.Actor, action contracts.Action, i *contracts.Import) error {
	all, err := s.Store.All(ctx, who.SiteID)
	for _, old := range all[min(len(all), recordsKept-1):] {
		if err == nil && old.Object == "" && !s.asItStands(old).IsBusy() {
			err = s.Store.Delete(ctx, who.SiteID, old.ID)
		}
	}
	return cmp.Or(err, s.save(ctx, who, action, i))
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, i *contracts.Import) error {
	i.UpdatedAt = s.Now()
	return cmp.Or(s.Store.Save(ctx, *i), s.emit(ctx, who, action, *i))
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, i contracts.Import) error {
	return s.Emit(ctx, contracts.Change{Action: action, By: who, TargetID: i.ID, Details: contracts.Details{"filename": i.Filename, "format": i.Format}})
}

func (s *Service) change(ctx context.Context, who contracts.Actor, id string, fn func(context.Context, *contracts.Import) error) (i contracts.Import, err error) {
	err = s.Write(ctx, who, contracts.ImportsManage, func(ctx context.Context) (err error) {
		if i, err = contracts.Need(ctx, s.Store, who.SiteID, kind, id); err != nil {
			return err
		}
		return fn(ctx, &i)
	})
	return s.asItStands(i), err
}

func checkOptions(options contracts.ImportOptions) error {
	var issues contracts.Issues
	issues.OneOf("dateOrder", options.DateOrder, "", "dmy", "mdy")
	issues.OneOf("decimal", options.Decimal, "", "point", "comma")
	if options.SourceURL != "" && !fieldtypes.IsWebAddress(options.SourceURL) {
		issues.Add("sourceUrl", contracts.IssueInvalidFormat, "must be an http or https address")
	}
	if text, err := contracts.EncodeJSON(options); err != nil || len(text) > 256<<10 {
		issues.Add("columns", contracts.IssueTooBig, "must be at most 256 KB, with the other options")
	}
	return issues.Err()
}

// prepare readies an import to run. It goes on from where it was, if that was with the same file, options and release.
func (s *Service) prepare(i *contracts.Import, options contracts.ImportOptions, dryRun bool) {
	fingerprint := s.fingerprint(*i, options)
	if dryRun || i.Report.DryRun || i.Fingerprint != fingerprint {
		i.Position, i.Report = 0, contracts.Report{DryRun: dryRun, Format: i.Format}.With()
	}
	i.Options, i.Fingerprint, i.Status, i.Error, i.Holder, i.Progress = options, fingerprint, contracts.ImportIsRunning, "", "", contracts.Progress{}
	if dryRun {
		i.Status = contracts.ImportIsPreviewing
	}
}

func (s *Service) fingerprint(i contracts.Import, options contracts.ImportOptions) string {
	said, _ := contracts.EncodeJSON(options) // checked
	return intake.Origin(i.Digest, string(said), s.Release)
}

// Start has an uploaded file imported, or with dryRun previewed. One that stopped or failed is resumed.
func (s *Service) Start(ctx context.Context, who contracts.Actor, id string, options contracts.ImportOptions, dryRun bool) (contracts.Import, error) {
	return s.change(ctx, who, id, func(ctx context.Context, i *contracts.Import) error {
		switch err := checkOptions(options); {
		case err != nil:
			return err
		case i.Object == "":
			return contracts.Conflict.Errorf("This import's file is not here any more. Upload it again.")
		case i.Status == contracts.ImportIsRunning:
			return contracts.Conflict.Errorf("This import is running. Stop it first.")
		}
		s.prepare(i, options, dryRun)
		i.AccountID, i.Via = contracts.NullString(who.AccountID), who.Via
		action := map[bool]contracts.Action{false: contracts.ImportStarted, true: contracts.ImportPreviewed}[dryRun]
		return cmp.Or(s.save(ctx, who, action, i), s.watch(ctx, *i, contracts.Time{}))
	})
}

// Stop ends an import after the batch that it is writing. What it has done stays.
func (s *Service) Stop(ctx context.Context, who contracts.Actor, id string) (contracts.Import, error) {
	return s.change(ctx, who, id, func(ctx context.Context, i *contracts.Import) error {
		if !i.IsBusy() {
			return nil
		}
		i.Status, i.Holder = contracts.ImportIsStopped, ""
		return s.save(ctx, who, contracts.ImportStopped, i)
	})
}

// Delete removes an import's record and its file, and stops it. What it has imported stays.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	_, err := s.change(ctx, who, id, func(ctx context.Context, i *contracts.Import) error {
		return cmp.Or(s.Store.Delete(ctx, who.SiteID, id), s.expireAt(ctx, *i, contracts.Time{}), s.emit(ctx, who, contracts.ImportDeleted, *i))
	})
	return err
}
