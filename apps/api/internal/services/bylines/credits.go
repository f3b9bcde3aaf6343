package bylines

import (
	"context"
	"slices"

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
	ties, err := s.Ties.Of(ctx, c, contracts.Map(all, func(e contracts.Entry) string { return e.ID })...)
	if err != nil {
		return nil, err
	}
	keys := slices.Concat(contracts.Map(ties, func(tie contracts.Tie) string { return tie.Target }), contracts.Map(all, func(e contracts.Entry) string { return string(e.AuthorID) }))
	slices.Sort(keys)
	found, err := s.Store.Related(ctx, c.SiteID, slices.Compact(keys)...)
	byKey, byEntry := map[string][]contracts.Byline{}, map[string][]contracts.Tie{}
	for _, b := range found {
		if byKey[b.TranslationGroup] = append(byKey[b.TranslationGroup], b); b.AccountID != "" {
			byKey[string(b.AccountID)] = append(byKey[string(b.AccountID)], b)
		}
	}
	for _, tie := range ties {
		byEntry[tie.EntryID] = append(byEntry[tie.EntryID], tie)
	}
	credits := map[string][]contracts.Credit{}
	for _, e := range all {
		own, source := byEntry[e.ID], "explicit"
		if len(own) == 0 {
			own, source = []contracts.Tie{{Target: string(e.AuthorID)}}, "inferred"
		}
		for i, tie := range own {
			if b, found := contracts.Nearest(byKey[tie.Target], c.Locales, e.Locale); found {
				credits[e.ID] = append(credits[e.ID], contracts.Credit{Byline: b, SortOrder: i, RoleLabel: contracts.NullString(tie.Label), Source: source})
			}
		}
	}
	return credits, err
}
