package archives

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/oklog/ulid/v2"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// A site's archive may unpack to this much, and this many times its own size besides.
const freeBytes, maxInflation = 1 << 30, 300

// Import fills an empty site from an archive. It is for instance owners, since rows are taken as they are and members get accounts.
func (s *Service) Import(ctx context.Context, run *intake.Run) error {
	if err := s.Require(run.Who, contracts.InstanceManage); err != nil {
		return contracts.Forbidden.Errorf("Only an owner of this server can import a site's archive.")
	}
	a, err := s.open(ctx, run.File, ofSite)
	switch {
	case err != nil:
		return err
	case run.Collection != "" || run.NoMedia:
		return contracts.ValidationError.Errorf("A site's archive is imported whole, with every collection and file.")
	case a.Size > freeBytes+maxInflation*uint64(run.File.Size):
		return contracts.PayloadTooLarge.Errorf("An archive must unpack to at most 1 GB and %d times its own size.", maxInflation)
	}
	p := placement{archive: a, from: a.SiteIDs[0], to: run.Who.SiteID}
	if err := a.verify(ctx, run.Tell); err != nil {
		return err
	}
	isThere, err := s.checkRoom(ctx, p)
	if err == nil {
		err = s.survey(ctx, &p, &run.Report, isThere)
	}
	if err != nil || isThere || run.DryRun {
		return err
	}
	return s.place(ctx, run, p)
}

func originOf(p placement) string { return intake.Origin("archive", p.from) }

// checkRoom refuses a site that is not empty, unless it is the archive's already.
func (s *Service) checkRoom(ctx context.Context, p placement) (isThere bool, err error) {
	table, err := s.Tables.Holding(ctx, p.to)
	if err != nil || table == "" {
		return false, err
	}
	if before, err := s.Origins.Target(ctx, p.to, originOf(p)); err != nil || before != "" || p.from == p.to {
		return true, err
	}
	return false, contracts.SiteHasContent.Errorf("An archive is a whole site, and this one has %s already. Create an empty site for it.", strings.ReplaceAll(table, "_", " "))
}

// survey counts what the archive has. If another site here has the same ids, as when a site is copied, all get new ones.
func (s *Service) survey(ctx context.Context, p *placement, report *contracts.Report, isThere bool) (err error) {
	tallies := map[string]*contracts.Tally{
		"settings": &report.Settings, "collections": &report.Collections, "fields": &report.Fields, "relations": &report.Relations, "block_types": &report.BlockTypes,
		"media": &report.Media, "taxonomies": &report.Taxonomies, "terms": &report.Terms, "bylines": &report.Bylines, "menus": &report.Menus,
		"redirects": &report.Redirects, "sections": &report.Sections, "widget_areas": &report.WidgetAreas, "comments": &report.Comments,
	}
	all, taken := map[ulid.ULID]struct{}{}, false
	read := func(name string, tally *contracts.Tally) (ids []string) {
		err = cmp.Or(err, s.each(p.archive, name, func(row map[string]any) error {
			for _, column := range []string{"id", "translation_group", "storage_key"} {
				bare, _, _ := strings.Cut(textIn(row, column), ".")
				if id, err := ulid.ParseStrict(bare); err == nil {
					all[id] = struct{}{}
				}
			}
			if tally.Created++; row["id"] != nil {
				ids = append(ids, textIn(row, "id"))
			}
			return ctx.Err()
		}))
		return ids
	}
	for _, table := range s.Tables.OfSite() {
		ids := read(tablePath(p.from, table), cmp.Or(tallies[table], new(contracts.Tally)))
		for batch := range slices.Chunk(ids, 500) {
			if !taken && err == nil {
				taken, err = s.Tables.Taken(ctx, table, p.to, batch)
			}
		}
		for i := 0; table == "collections" && i < len(ids); i++ {
			read(entriesPath(p.from, ids[i]), &report.Entries)
		}
	}
	report.Members.Created = len(p.Members)
	if isThere {
		for _, tally := range report.Tallies() {
			*tally.Tally = contracts.Tally{Existing: tally.Created}
		}
		report.Omit("the archive", 1, "this site is the one that it holds, and is left as it is; to go back to the archive, import it into an empty site")
		return err
	}
	for _, g := range p.Guards {
		report.Omit("plugins that withhold entries", 1, "readers get no entry until each is enabled here, or disabled", g.ID)
	}
	if report.Omit("the site's own settings and taxonomies", 1, "the archive's take their place"); taken {
		p.renames.shiftAll(all)
		report.Omit("ids and files' addresses", 1, "another site here has them, so these are new")
	}
	return err
}

// place makes the accounts and stores the files, and then does the rest in one transaction.
func (s *Service) place(ctx context.Context, run *intake.Run, p placement) error {
	p.renames.fixed = map[string]string{}
	for _, member := range p.Members {
		id, isNew, err := s.Accounts.AdoptAccount(ctx, run.Who, member.Account)
		if err != nil {
			return err
		}
		if id != member.ID {
			p.renames.fixed[member.ID] = id
		}
		if isNew {
			run.Report.Omit("members' passwords and passkeys", 1, "these people have new accounts, and sign in by a mailed link", member.Email)
		}
	}
	objects, err := s.upload(ctx, p, &run.Report.NotImported, func(done int) {
		run.Tell(contracts.Progress{Phase: "files", Done: int64(done), Total: int64(run.Report.Media.Created)})
	})
	if err == nil {
		err = s.InSite(ctx, p.to, func(ctx context.Context) error { return s.fill(ctx, run, p) })
	}
	if err != nil {
		s.Media.DropObjects(context.WithoutCancel(ctx), p.to, contracts.Where(objects, s.unnamedIn(context.WithoutCancel(ctx), p.to)))
	}
	return err
}

// unnamedIn picks the files that a site's library does not name. With no answer it picks none.
func (s *Service) unnamedIn(ctx context.Context, siteID string) func(object string) bool {
	named, err := s.Tables.Files(ctx, siteID)
	return func(object string) bool {
		_, found := slices.BinarySearch(named, object)
		return !found && err == nil
	}
}

func (s *Service) fill(ctx context.Context, run *intake.Run, p placement) error {
	if isThere, err := s.checkRoom(ctx, p); isThere || err != nil {
		return cmp.Or[error](err, contracts.Conflict.Errorf("The archive has just been imported by somebody else."))
	}
	err := cmp.Or(s.Tables.Clear(ctx, p.to), s.awaitGuards(ctx, p))
	if err == nil {
		err = s.loadSite(ctx, run.Who, p, func(done, total int) {
			run.Tell(contracts.Progress{Phase: "entries", Done: int64(done), Total: int64(total)})
		})
	}
	for _, member := range p.Members {
		member.ID, member.CustomRoleID = p.renames.apply(member.ID), contracts.NullString(p.renames.apply(string(member.CustomRoleID)))
		joined := false
		if err == nil {
			joined, err = s.Accounts.AdoptMember(ctx, run.Who, member)
		}
		if !joined {
			run.Report.Members.Created, run.Report.Members.Existing = run.Report.Members.Created-1, run.Report.Members.Existing+1
		}
	}
	return cmp.Or(err, s.Origins.Set(ctx, p.to, originOf(p), p.from))
}
