// Package bylines keeps the names that entries are credited to.
package bylines

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	kind          = "byline"
	maxNameLength = 200
	maxTextLength = 10_000
)

// Store holds bylines, under their slugs.
type Store interface {
	contracts.Shelf[contracts.Byline]
	// Related returns those that have one of some keys as their id, their translation group or their account.
	Related(ctx context.Context, siteID string, keys ...string) ([]contracts.Byline, error)
}

// Members finds who a byline may belong to.
type Members interface {
	Member(ctx context.Context, siteID, accountID string) (contracts.Member, bool, error)
}

// Service manages bylines.
type Service struct {
	contracts.Kernel
	Catalog entries.Catalog
	Store   Store
	Ties    entries.Ties
	Members Members
	Files   entries.Files
}

// NewByline is a byline to create, or with translationOf another locale of one.
type NewByline struct {
	BylinePatch
	Locale        string `json:"locale,omitempty"`
	TranslationOf string `json:"translationOf,omitempty"`
}

// BylinePatch changes the keys it has.
type BylinePatch struct {
	Slug          *string               `json:"slug,omitempty" doc:"Derived from the name, unless given."`
	DisplayName   *string               `json:"displayName,omitempty" doc:"Required on creation."`
	Bio           contracts.Opt[string] `json:"bio,omitzero"`
	AvatarMediaID contracts.Opt[string] `json:"avatarMediaId,omitzero"`
	WebsiteURL    contracts.Opt[string] `json:"websiteUrl,omitzero"`
	AccountID     contracts.Opt[string] `json:"userId,omitzero" doc:"A member. Their entries that have no credits get this byline."`
	IsGuest       *bool                 `json:"isGuest,omitempty"`
}

// Filter picks bylines. Empty parts pick all.
type Filter struct {
	Search, AccountID, Locale string
	IsGuest                   *bool
}

// List returns a page of bylines, oldest first.
func (s *Service) List(ctx context.Context, who contracts.Actor, filter Filter, request paging.Request) (page contracts.Page[contracts.Byline], err error) {
	if err := s.Require(who.AtBest(), contracts.BylinesRead); err != nil {
		return page, err
	}
	all, err := s.Store.All(ctx, who.SiteID)
	if err != nil {
		return page, err
	}
	return paging.Of("bylines", request, contracts.Where(all, func(b contracts.Byline) bool {
		return b.IsIn(filter.Locale) && (filter.IsGuest == nil || b.IsGuest == *filter.IsGuest) && (filter.AccountID == "" || string(b.AccountID) == filter.AccountID) &&
			strings.Contains(contracts.Fold(b.DisplayName+"\n"+b.Slug), contracts.Fold(filter.Search))
	}), contracts.Byline.Key)
}

// Get returns a byline.
func (s *Service) Get(ctx context.Context, who contracts.Actor, id string) (contracts.Byline, error) {
	if err := s.Require(who.AtBest(), contracts.BylinesRead); err != nil {
		return contracts.Byline{}, err
	}
	return contracts.Need(ctx, s.Store, who.SiteID, kind, id)
}

// Translations returns a byline in all its locales.
func (s *Service) Translations(ctx context.Context, who contracts.Actor, id string) (contracts.Translations[contracts.Byline], error) {
	b, err := s.Get(ctx, who, id)
	family, familyErr := s.Store.Related(ctx, who.SiteID, b.TranslationGroup)
	return contracts.TranslationsOf(family, kind, cmp.Or(err, familyErr))
}

// Create adds a byline. A translation starts as a copy of its source.
func (s *Service) Create(ctx context.Context, who contracts.Actor, input NewByline) (b contracts.Byline, err error) {
	err = s.Write(ctx, who, contracts.BylinesManage, func(ctx context.Context) error {
		var family []contracts.Byline
		locales, err := entries.LocalesOf(ctx, s.Catalog, who.SiteID)
		if input.TranslationOf != "" && err == nil {
			if b, err = contracts.Need(ctx, s.Store, who.SiteID, kind, input.TranslationOf); err == nil {
				family, err = s.Store.Related(ctx, who.SiteID, b.TranslationGroup)
			}
		}
		var issues contracts.Issues
		locale := locales.Admit(input.Locale, &issues)
		if err := cmp.Or(err, issues.Err()); err != nil {
			return err
		}
		b.Owned = s.Own(who)
		if b.Translated, err = contracts.Translate(b.ID, locale, family); err != nil {
			return err
		}
		return s.save(ctx, who, contracts.BylineCreated, &b, input.BylinePatch)
	})
	return b, err
}

// Update changes a byline.
func (s *Service) Update(ctx context.Context, who contracts.Actor, id string, patch BylinePatch) (b contracts.Byline, err error) {
	err = s.Write(ctx, who, contracts.BylinesManage, func(ctx context.Context) (err error) {
		if b, err = contracts.Need(ctx, s.Store, who.SiteID, kind, id); err != nil {
			return err
		}
		return s.save(ctx, who, contracts.BylineUpdated, &b, patch)
	})
	return b, err
}

// Delete removes one locale of a byline. With its last, entries lose the credit.
func (s *Service) Delete(ctx context.Context, who contracts.Actor, id string) error {
	return s.Write(ctx, who, contracts.BylinesManage, func(ctx context.Context) error {
		b, err := contracts.Need(ctx, s.Store, who.SiteID, kind, id)
		if err != nil {
			return err
		}
		family, err := s.Store.Related(ctx, who.SiteID, b.TranslationGroup)
		if len(family) == 1 {
			err = s.Ties.Drop(ctx, who.SiteID, b.TranslationGroup)
		}
		return cmp.Or(err, s.Store.Delete(ctx, who.SiteID, id), s.emit(ctx, who, contracts.BylineDeleted, b, false))
	})
}

func (s *Service) save(ctx context.Context, who contracts.Actor, action contracts.Action, b *contracts.Byline, patch BylinePatch) error {
	before := *b
	contracts.Assign(&b.DisplayName, patch.DisplayName)
	contracts.Assign(&b.IsGuest, patch.IsGuest)
	patch.Bio.ApplyTo((*string)(&b.Bio))
	patch.AvatarMediaID.ApplyTo((*string)(&b.AvatarMediaID))
	patch.WebsiteURL.ApplyTo((*string)(&b.WebsiteURL))
	patch.AccountID.ApplyTo((*string)(&b.AccountID))
	b.Slug = cmp.Or(b.Slug, slugs.Derive(b.DisplayName))
	contracts.Assign(&b.Slug, patch.Slug)
	b.Slug, b.UpdatedAt = slugs.Normalize(b.Slug), s.Now()

	var issues contracts.Issues
	issues.RequireText("displayName", b.DisplayName, maxNameLength)
	issues.CheckText("bio", string(b.Bio), maxTextLength)
	if err := slugs.Check(b.Slug); err != nil {
		issues.Add("slug", contracts.IssueInvalidFormat, "%v", err)
	}
	if issues.CheckText("websiteUrl", string(b.WebsiteURL), maxTextLength); b.WebsiteURL != "" && !fieldtypes.IsWebAddress(string(b.WebsiteURL)) {
		issues.Add("websiteUrl", contracts.IssueInvalidFormat, "must be an http or https address")
	}
	if err := cmp.Or(issues.Err(), entries.CheckFile(ctx, s.Files, who.SiteID, "avatarMediaId", b.AvatarMediaID), s.checkClaims(ctx, *b, before)); err != nil {
		return err
	}
	return cmp.Or(s.Store.Save(ctx, *b), s.emit(ctx, who, action, *b, b.AccountID != "" && (b.AccountID != before.AccountID || action == contracts.BylineCreated)))
}

// checkClaims keeps a slug, and an account, to one byline of a locale.
func (s *Service) checkClaims(ctx context.Context, b, before contracts.Byline) error {
	isRival := func(other contracts.Byline) bool { return other.ID != b.ID && other.IsIn(b.Locale) }
	if named, err := s.Store.Under(ctx, b.SiteID, b.Slug); err != nil || slices.ContainsFunc(named, isRival) {
		return cmp.Or(err, contracts.Conflict.At("slug", contracts.IssueNotUnique, "%q is taken by another byline", b.Slug))
	}
	if b.AccountID == "" || b.AccountID == before.AccountID {
		return nil
	}
	if _, isMember, err := s.Members.Member(ctx, b.SiteID, string(b.AccountID)); !isMember {
		return cmp.Or(err, contracts.Invalid("userId", "must be a member of this site"))
	}
	if theirs, err := s.Store.Related(ctx, b.SiteID, string(b.AccountID)); err != nil || slices.ContainsFunc(theirs, isRival) {
		return cmp.Or(err, contracts.Conflict.At("userId", contracts.IssueNotUnique, "has a byline already"))
	}
	return nil
}

func (s *Service) emit(ctx context.Context, who contracts.Actor, action contracts.Action, b contracts.Byline, newAccount bool) error {
	change := contracts.Change{Action: action, By: who, TargetID: b.ID, Details: contracts.Details{"slug": b.Slug, "locale": b.Locale}, Outdates: []string{tagOf(b)}}
	if newAccount {
		change.Outdates = append(change.Outdates, contracts.AuthorsTag.Of(who.SiteID))
	}
	return s.Emit(ctx, change)
}
