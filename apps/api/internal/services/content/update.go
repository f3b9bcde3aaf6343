package content

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// EntryPatch changes the keys it has.
type EntryPatch struct {
	Data         contracts.Data        `json:"data,omitempty" doc:"Merged by field; null clears one."`
	Slug         contracts.Opt[string] `json:"slug,omitzero" doc:"Takes effect at the next publication, unless it is sent alone for an unpublished entry."`
	Status       contracts.Status      `json:"status,omitempty" doc:"draft unpublishes the entry."`
	AuthorID     contracts.Opt[string] `json:"authorId,omitzero"`
	PublishedAt  contracts.Opt[string] `json:"publishedAt,omitzero"`
	Locale       string                `json:"locale,omitempty" doc:"Cannot be changed."`
	SkipRevision bool                  `json:"skipRevision,omitempty" doc:"Replace your own pending draft instead of adding to the history."`
	// SharedDraft has SkipRevision replace the pending draft whoever made it.
	SharedDraft bool `json:"-"`
	Guard
	Attachments
}

func (p EntryPatch) hasValues() bool { return p.Data != nil || len(p.References) > 0 }

// Update edits an entry. With revisions, the edit is a draft and live values stay as they are.
func (s *Service) Update(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, patch EntryPatch) (result EntryResult, err error) {
	err = s.saving(ctx, patch.Data, false, func(ctx context.Context, ask asker, data contracts.Data) (err error) {
		patch.Data = data
		result, err = s.update(ctx, who, ref, patch, ask)
		return err
	})
	return result, err
}

func (s *Service) update(ctx context.Context, who contracts.Actor, ref contracts.EntryRef, patch EntryPatch, ask asker) (EntryResult, error) {
	return s.change(ctx, who, ref, toEdit(), patch.Guard, func(ctx context.Context, t *target) error {
		if err := ask(ctx, t); err != nil {
			return err
		}
		if err := s.applyStatus(ctx, t, patch.Status); err != nil {
			return err
		}
		var issues contracts.Issues
		if patch.Locale != "" && !strings.EqualFold(patch.Locale, t.Locale) {
			issues.Add("locale", contracts.IssueInvalidValue, "cannot be changed; create a translation instead")
		}
		changes := parseChanges(t.visible(), patch.Data, &issues)
		if err := s.Files.Accept(ctx, t.collection, changes, t.working(), &issues); err != nil {
			return err
		}
		data := overlay(t.working(), changes)
		if checkSize(data, &issues); len(issues) > 0 {
			return issues.Err()
		}
		before, staged := t.Entry, t.stagedSlug()
		selections, err := s.choose(ctx, t, patch.References)
		if err := cmp.Or(t.checkWritable(changes, t.working()), err, s.checkShared(ctx, t, data, nil)); err != nil {
			return err
		}
		next := edit{data: data, selections: selections, shared: patch.SharedDraft}
		atOnce, err := s.applyParts(ctx, t, patch, &next)
		if err := cmp.Or(err, s.checkStorable(ctx, t, changes)); err != nil {
			return err
		}
		if err := s.applyEdit(ctx, t, next, patch); err != nil {
			return err
		}
		fields := slices.AppendSeq(slices.AppendSeq([]string{}, maps.Keys(changes)), maps.Keys(patch.References))
		slices.Sort(fields)
		details := contracts.Details{"fields": fields}
		if len(atOnce) > 0 {
			if details["parts"] = atOnce; t.IsLive() {
				t.LiveUpdatedAt = s.Now()
			}
		} else if next.parts == nil && !patch.hasValues() && t.Slug == before.Slug && t.stagedSlug() == staged && t.AuthorID == before.AuthorID && t.PublishedAt == before.PublishedAt {
			return nil
		}
		return s.save(ctx, t, contracts.ContentUpdated, details)
	})
}

// applyParts changes those that a patch has, and names the attachments among them. If they must wait, it puts them into next instead.
func (s *Service) applyParts(ctx context.Context, t *target, patch EntryPatch, next *edit) (atOnce []string, err error) {
	apply := func(ctx context.Context) error {
		return cmp.Or(s.applyAuthor(ctx, t, patch.AuthorID), s.applyDate(t, patch.PublishedAt), s.applySEO(ctx, t, patch.SEO), s.tie(ctx, t, patch.Attachments))
	}
	if atOnce = patch.atOnce(); !t.holdsParts() || len(atOnce) == 0 && !patch.AuthorID.Set && !patch.PublishedAt.Set {
		return atOnce, apply(ctx)
	}
	next.parts, err = s.rehearse(ctx, t, apply)
	return nil, err
}

func (s *Service) applyStatus(ctx context.Context, t *target, status contracts.Status) error {
	if status == "" || status == t.Status {
		return nil
	}
	if status != contracts.Draft {
		return contracts.Invalid("status", "can only be changed to draft here; publish or schedule the entry instead")
	}
	if err := s.authorize(t, toPublish()); err != nil {
		return err
	}
	return s.unpublish(ctx, t)
}

func (s *Service) applyAuthor(ctx context.Context, t *target, author contracts.Opt[string]) error {
	if !author.Set || author.Value == string(t.AuthorID) {
		return nil
	}
	if err := s.Require(t.actor(), contracts.ContentEditAny); err != nil {
		return err
	}
	if _, isMember, err := s.Members.Member(ctx, t.who.SiteID, author.Value); err != nil || !isMember && author.Value != "" {
		return cmp.Or(err, contracts.Invalid("authorId", "must be a member of this site"))
	}
	t.AuthorID = contracts.NullString(author.Value)
	return nil
}

func (s *Service) applyDate(t *target, publishedAt contracts.Opt[string]) error {
	var issues contracts.Issues
	at := issues.Time("publishedAt", publishedAt.Value)
	if !publishedAt.Set || len(issues) > 0 || at == t.PublishedAt {
		return issues.Err()
	}
	if err := s.authorize(t, toPublish()); err != nil {
		return err
	}
	if t.PublishedAt = at; t.IsLive() {
		if at.IsZero() {
			return contracts.Invalid("publishedAt", "cannot be cleared while the entry is published")
		}
		t.LiveUpdatedAt = s.Now()
	}
	return nil
}

// applyEdit takes the new values and slug, into a draft or straight into the row.
func (s *Service) applyEdit(ctx context.Context, t *target, next edit, patch EntryPatch) (err error) {
	slug := cmp.Or(t.stagedSlug(), t.Slug)
	renamed := patch.Slug.Set && patch.Slug.Value != string(slug)
	switch {
	case !renamed && !patch.hasValues() && next.parts == nil:
		return nil
	case !renamed:
	case patch.Slug.Value != "":
		if slug, err = parseSlug(patch.Slug.Value); err != nil {
			return err
		}
	case t.IsLive():
		return contracts.Invalid("slug", "cannot be cleared while the entry is published")
	default:
		slug, t.Slug = "", ""
	}
	// A draft left from before revisions were turned off is not published by the way.
	keepsDrafts := t.collection.Has(contracts.FeatureRevisions) || t.draft != nil
	if !keepsDrafts || !patch.hasValues() && !t.IsLive() {
		if err := s.checkSlugFree(ctx, t, slug); err != nil {
			return err
		}
		t.Slug = slug
	}
	switch next.slug = slug; {
	case !keepsDrafts:
		return s.writeThrough(ctx, t, next)
	case !patch.hasValues() && !t.IsLive() && t.stagedSlug() == "" && next.parts == nil:
		return nil
	default:
		return s.stage(ctx, t, next, patch.SkipRevision)
	}
}
