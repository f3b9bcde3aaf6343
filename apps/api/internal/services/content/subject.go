package content

import (
	"cmp"
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Subject is an entry that another service is concerned with.
type Subject struct {
	// Collection has the fields that the actor sees.
	Collection contracts.Collection
	Entry      contracts.Entry
	// Who has the role that the actor has in that collection.
	Who contracts.Actor
	// MayEdit and MayPublish are the refusals that the actor would get, or nil.
	MayEdit, MayPublish error
	// Change is the start of an event about it.
	Change contracts.Change
	Title  string
	// Values is what an editor sees: the draft if there is one.
	Values contracts.Data
}

// Subject finds an entry whose draft the actor's role may read.
func (s *Service) Subject(ctx context.Context, who contracts.Actor, ref contracts.EntryRef) (subject Subject, err error) {
	// A token that may write and not read still has its say, so the scope is left to the caller.
	reader := who
	reader.Scopes = append([]contracts.Scope{contracts.ScopeContentRead}, who.Scopes...)
	err = s.inspect(ctx, reader, ref, func(t *target) error {
		t.who = who
		change := t.changed("", nil).Change
		change.Outdates = nil
		subject = Subject{t.collection, t.Entry, t.actor(), s.authorize(t, toEdit()), s.authorize(t, toPublish()), change, cmp.Or(t.collection.TitleOf(t.working()), string(t.Slug), t.ID), t.working()}
		return nil
	})
	return subject, err
}

// Summaries names those of some entries whose drafts the actor reads, by id. ids is by collection id. It checks no other permission.
func (s *Service) Summaries(ctx context.Context, who contracts.Actor, ids map[string][]string) (byID map[string]EntrySummary, err error) {
	err = s.eachStaffed(ctx, who, func() { byID = map[string]EntrySummary{} }, func(c contracts.Collection) error {
		if len(ids[c.ID]) == 0 {
			return nil
		}
		found, err := s.Entries.ByIDs(ctx, c, ids[c.ID])
		for _, e := range found {
			byID[e.ID] = summaryOf(c, e)
		}
		return err
	})
	return byID, err
}

// Staffed returns the collections whose drafts the actor reads, each with no field but its title.
func (s *Service) Staffed(ctx context.Context, who contracts.Actor) (all []contracts.Collection, err error) {
	err = s.eachStaffed(ctx, who, func() { all = nil }, func(c contracts.Collection) error {
		all = append(all, c)
		return nil
	})
	return all, err
}

// eachStaffed calls begin, and then visit with each of Staffed. It starts again if the schema changes meanwhile.
func (s *Service) eachStaffed(ctx context.Context, who contracts.Actor, begin func(), visit func(contracts.Collection) error) error {
	return s.Catalog.Read(ctx, contracts.SiteRef{ID: who.SiteID}, func(schema contracts.Schema) error {
		begin()
		for _, sight := range contracts.Where(s.view(schema, who).All(), func(sight entries.Sight) bool { return sight.Drafts }) {
			if err := visit(sight.Brief().Collection); err != nil {
				return err
			}
		}
		return nil
	})
}
