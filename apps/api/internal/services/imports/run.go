package imports

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/blogs"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/seeds"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/tabular"
	"github.com/pilcrow-cms/pilcrow/packages/outage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Whoever runs an import holds a lease on it. When that runs out, the next job to look takes it over.
const lease, renewEvery = 10 * time.Second, 2 * time.Second

var errTakenAway = contracts.Busy.Errorf("The import was stopped, or another process has taken it over.")

// attempt is one process's turn at an import.
type attempt struct {
	record   contracts.Import
	progress atomic.Pointer[contracts.Progress]
}

func (s *Service) hold(i *contracts.Import) {
	i.Holder, i.HeldUntil = contracts.NewID(), s.Now().Add(lease)
}

// ImportFile imports a file while the caller waits. The same file and options resume an import that was interrupted.
// When it fails, the report says what it had done by then.
func (s *Service) ImportFile(ctx context.Context, who contracts.Actor, file intake.File, options contracts.ImportOptions, dryRun bool, tell func(contracts.Progress)) (contracts.Report, error) {
	if err := cmp.Or(s.Require(who, contracts.ImportsManage), checkOptions(options)); err != nil {
		return contracts.Report{}, err
	}
	i, err := s.describe(who, file, options)
	if err != nil {
		return contracts.Report{}, err
	}
	if s.prepare(&i, options, dryRun); dryRun {
		run := &intake.Run{Site: s.Site, ImportOptions: options, Who: who, File: file, DryRun: true, Report: i.Report, Tell: tell}
		err := s.dispatch(ctx, run, i.Format)
		return run.Report, err
	}
	err = s.Write(ctx, who, contracts.ImportsManage, func(ctx context.Context) error {
		earlier, err := s.Store.Under(ctx, who.SiteID, i.Fingerprint)
		if len(earlier) > 0 && earlier[0].Status != contracts.ImportIsDone && earlier[0].Object == "" {
			i = earlier[0]
			s.prepare(&i, options, false)
		}
		s.hold(&i)
		return cmp.Or(err, s.add(ctx, who, contracts.ImportStarted, &i))
	})
	if err != nil {
		return contracts.Report{}, err
	}
	return s.attempt(ctx, i, tell, func(context.Context) (contracts.Actor, intake.File, error) { return who, file, nil })
}

// attempt runs an import that this process holds, and stores how it ended.
func (s *Service) attempt(ctx context.Context, i contracts.Import, tell func(contracts.Progress), open func(context.Context) (contracts.Actor, intake.File, error)) (contracts.Report, error) {
	a := &attempt{record: i}
	a.progress.Store(&contracts.Progress{Phase: "reading"})
	s.local.Store(i.ID, a)
	defer s.local.CompareAndDelete(i.ID, a)
	working, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	stop := contracts.Every(renewEvery, func() { s.renew(working, a, cancel) })

	run := &intake.Run{Site: s.Site, ImportOptions: i.Options, DryRun: i.Report.DryRun, Report: i.Report, Position: i.Position}
	if i.Position == 0 {
		run.Report = contracts.Report{DryRun: run.DryRun, Format: i.Format}.With()
	}
	run.Tell = func(progress contracts.Progress) {
		a.progress.Store(&progress)
		tell(progress)
	}
	run.Checkpoint = func(ctx context.Context, position int, report contracts.Report) error {
		reached := i
		reached.Position, reached.Report = position, report
		held, err := s.Store.Advance(ctx, reached)
		if !held && err == nil {
			cancel(errTakenAway)
			return context.Canceled
		}
		return err
	}
	var err error
	if run.Who, run.File, err = open(working); err == nil {
		err = s.dispatch(working, run, i.Format)
	}
	if err != nil && working.Err() != nil {
		err = context.Cause(working)
	}
	cancel(nil)
	stop()
	if err != nil && run.Position == 0 {
		run.Report = contracts.Report{DryRun: run.DryRun, Format: i.Format, Columns: run.Report.Columns}.With()
	}
	return run.Report, errors.Join(err, s.end(context.WithoutCancel(ctx), a, run, err))
}

func (s *Service) renew(ctx context.Context, a *attempt, cancel context.CancelCauseFunc) {
	err := s.InSite(ctx, a.record.SiteID, func(ctx context.Context) error {
		renewed := a.record
		renewed.Progress, renewed.HeldUntil = *a.progress.Load(), s.Now().Add(lease)
		if held, err := s.Store.Renew(ctx, renewed); held || err != nil {
			return err
		}
		return errTakenAway
	})
	if errors.Is(err, errTakenAway) || contracts.SiteNotFound.Matches(err) {
		cancel(errTakenAway)
	}
}

func (s *Service) dispatch(ctx context.Context, run *intake.Run, format contracts.ImportFormat) error {
	switch {
	case format == contracts.FormatWordPress:
		return blogs.ImportWordPress(ctx, run)
	case format == contracts.FormatGhost && run.File.Size > blogs.MaxGhostBytes:
		return intake.ErrTooLarge("Ghost export", blogs.MaxGhostBytes)
	case format == contracts.FormatGhost:
		return blogs.ImportGhost(ctx, run)
	case format == contracts.FormatArchive:
		return s.Archives.Import(ctx, run)
	case format.IsRows():
		return tabular.Import(ctx, run, format)
	}
	run.Tell(contracts.Progress{Phase: "entries"})
	report, err := s.Seeds.Import(ctx, run.Who, run.File.Open(), seeds.Options{Collection: run.Collection, NoMedia: run.NoMedia, DryRun: run.DryRun, Folder: run.File.Folder})
	if err == nil {
		run.Report = report
	}
	return err
}

// willPass is true while the database or the file store is away, or a disk is full. A step that was too slow would be so again.
func willPass(failure error) bool {
	_, refused := contracts.AsRefusal(failure)
	kind := outage.Of(failure)
	return !refused && (kind == outage.Unreachable || kind == outage.Full)
}

// end stores an attempt's outcome, unless the import is no longer its own.
func (s *Service) end(ctx context.Context, a *attempt, run *intake.Run, failure error) error {
	err := s.InSite(ctx, a.record.SiteID, func(ctx context.Context) (err error) {
		i, _, err := s.Store.Get(ctx, a.record.SiteID, a.record.ID)
		if err != nil || i.Holder != a.record.Holder {
			return err
		}
		i.Holder, i.Progress = "", *a.progress.Load()
		if i.Object != "" && (errors.Is(failure, context.Canceled) || willPass(failure)) {
			return s.Store.Save(ctx, i) // a job will take it up again, from the last checkpoint
		}
		i.Report = run.Report
		action := contracts.ImportFinished
		switch refusal, refused := contracts.AsRefusal(failure); {
		case errors.Is(failure, context.Canceled):
			i.Status, action = contracts.ImportIsStopped, contracts.ImportStopped
		case refused:
			i.Status, i.Error, action = contracts.ImportIsFailed, contracts.NullString(refusal.Message), contracts.ImportFailed
		case failure != nil:
			i.Status, i.Error, action = contracts.ImportIsFailed, "Something went wrong on the server. Its log has the cause.", contracts.ImportFailed
		case run.DryRun:
			i.Status = contracts.ImportIsPreviewed
		default:
			err = s.expireAt(ctx, i, contracts.Time{})
			i.Status, i.Object, i.Done = contracts.ImportIsDone, "", i.Total
		}
		if run.DryRun {
			action = ""
		}
		return cmp.Or(err, s.save(ctx, contracts.Actor{SiteID: i.SiteID, AccountID: string(i.AccountID), Via: i.Via}, action, &i))
	})
	if contracts.SiteNotFound.Matches(err) {
		return nil
	}
	return err
}
