package bylines

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// These check no permission: they are for the services that read and write entries.

const maxCredits = 100

// Credit replaces an entry's credits.
func (s *Service) Credit(ctx context.Context, c contracts.Collection, e contracts.Entry, credits []contracts.CreditInput) error {
	if len(credits) > maxCredits {
		return contracts.ValidationError.At("bylines", contracts.IssueTooBig, "must have at most %d items", maxCredits)
	}
	found, err := s.Store.Related(ctx, c.SiteID, contracts.Map(credits, func(credit contracts.CreditInput) string { return credit.BylineID })...)
	if err != nil {
		return err
	}
	var issues contracts.Issues
	var ties []contracts.Tie
	for i, credit := range credits {
		b, known := contracts.Find(found, func(b contracts.Byline) bool { return b.ID == credit.BylineID })
		if issues.CheckText(contracts.Path("bylines", i, "roleLabel"), credit.RoleLabel, maxNameLength); !known {
			issues.Add(contracts.Path("bylines", i, "bylineId"), contracts.IssueInvalidValue, "names no byline of this site")
		} else if slices.ContainsFunc(ties, func(tie contracts.Tie) bool { return tie.Target == b.TranslationGroup }) {
			issues.Add(contracts.Path("bylines", i, "bylineId"), contracts.IssueNotUnique, "is credited twice")
		}
		ties = append(ties, contracts.Tie{Target: b.TranslationGroup, Label: credit.RoleLabel})
	}
	if len(issues) > 0 {
		return issues.Err()
	}
	return s.Ties.Set(ctx, c, e, ties)
}

// Of implements entries.Credits.
func (s *Service) Of(ctx context.Context, c contracts.Collection, all []contracts.Entry) (map[string][]contracts.Credit, error) {
	if len(all) == 0 {
		return nil, nil
	}
	ties, err := entries.TiesOf(ctx, s.Ties, c, all, func(ties contracts.EntryTies) []contracts.Tie { return ties.Bylines })
	var authors []string
	for i := range all {
		if len(ties[all[i].ID]) == 0 && all[i].AuthorID != "" {
			authors = append(authors, string(all[i].AuthorID))
		}
	}
	byGroup, byAuthor, bylinesErr := s.recall(ctx, c.SiteID, entries.Targets(ties), authors)
	credits := map[string][]contracts.Credit{}
	for _, e := range all {
		own, byKey, source := ties[e.ID], byGroup, "explicit"
		if len(own) == 0 {
			own, byKey, source = []contracts.Tie{{Target: string(e.AuthorID)}}, byAuthor, "inferred"
		}
		for i, tie := range own {
			if b, found := contracts.Nearest(byKey[tie.Target], c.Locales, e.Locale); found {
				credits[e.ID] = append(credits[e.ID], contracts.Credit{Byline: b, SortOrder: i, RoleLabel: contracts.NullString(tie.Label), Source: source})
			}
		}
	}
	return credits, cmp.Or(err, bylinesErr)
}

// recall finds bylines by translation group and by account, with one query at most.
func (s *Service) recall(ctx context.Context, siteID string, groups, accounts []string) (byGroup, byAccount map[string][]contracts.Byline, err error) {
	related := sync.OnceValues(func() ([]contracts.Byline, error) {
		return s.Store.Related(ctx, siteID, contracts.Distinct(slices.Concat(groups, accounts))...)
	})
	load := func([]string) ([]contracts.Byline, error) { return related() }
	byGroup, err = reading.Recall(ctx, reading.Source[contracts.Byline]{
		Kind: contracts.BylineTag, Load: load, KeyOf: func(b contracts.Byline) string { return b.TranslationGroup },
	}, groups)
	byAccount, accountsErr := reading.Recall(ctx, reading.Source[contracts.Byline]{
		Kind: contracts.AuthorsTag, Load: load, KeyOf: func(b contracts.Byline) string { return string(b.AccountID) },
		// Readers see tags, so none names the account.
		Tags: func(found []contracts.Byline) []string {
			return append(contracts.Map(found, tagOf), contracts.AuthorsTag.Of(siteID))
		},
	}, accounts)
	return byGroup, byAccount, cmp.Or(err, accountsErr)
}

func tagOf(b contracts.Byline) string { return contracts.BylineTag.Of(b.TranslationGroup) }
