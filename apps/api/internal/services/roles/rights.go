package roles

import (
	"context"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// RoleRights is what a custom role may do in one collection.
type RoleRights struct {
	_              struct{}        `additionalProperties:"false"`
	Role           *contracts.Role `json:"role,omitempty" doc:"0 shuts its members out, or 10 to 40. The base role, unless given."`
	HiddenFields   []string        `json:"hiddenFields,omitempty"`
	ReadOnlyFields []string        `json:"readOnlyFields,omitempty"`
}

func isBelowAdmin(role contracts.Role) bool {
	return slices.Contains(contracts.Roles(), role) && role != contracts.Admin
}

func parseRights(schema contracts.Schema, given map[string]RoleRights, issues *contracts.Issues) (all []contracts.CollectionRights) {
	for _, slug := range slices.Sorted(maps.Keys(given)) {
		path, wanted := "collections."+contracts.Excerpt(slug), given[slug]
		c, err := schema.Collection(slug)
		if err != nil {
			issues.Add(path, contracts.IssueInvalidValue, "is not a collection of this site")
			continue
		}
		if wanted.Role != nil && *wanted.Role != contracts.NoAccess && !isBelowAdmin(*wanted.Role) {
			issues.Add(path+".role", contracts.IssueInvalidValue, "must be 0, 10, 20, 30 or 40")
		}
		if title, has := c.Title(); has && slices.Contains(wanted.HiddenFields, title.Slug) {
			issues.Add(path+".hiddenFields", contracts.IssueInvalidValue, "cannot hide the title, which slugs and lists give away")
		}
		all = append(all, contracts.CollectionRights{
			CollectionID: c.ID, Role: wanted.Role,
			HiddenFields: fieldIDs(c, path+".hiddenFields", wanted.HiddenFields, issues), ReadOnlyFields: fieldIDs(c, path+".readOnlyFields", wanted.ReadOnlyFields, issues),
		})
	}
	return all
}

func fieldIDs(c contracts.Collection, path string, slugs []string, issues *contracts.Issues) (ids []string) {
	for i, slug := range slugs {
		if f, found := c.Field(slug); !found {
			issues.Add(contracts.Path(path, i), contracts.IssueUnknownField, "is not a field of %s", c.Slug)
		} else if !slices.Contains(ids, f.ID) {
			ids = append(ids, f.ID)
		}
	}
	return ids
}

// item leaves out the collections and the fields that have been deleted.
func item(schema contracts.Schema, r contracts.CustomRole) RoleItem {
	role := RoleItem{r.Owned, r.Name, r.BaseRole, map[string]RoleRights{}}
	for _, rights := range r.Rights {
		c, exists := schema.CollectionByID(rights.CollectionID)
		slugs := func(ids []string) []string {
			return contracts.Map(contracts.Where(c.Fields, func(f contracts.Field) bool { return slices.Contains(ids, f.ID) }), func(f contracts.Field) string { return f.Slug })
		}
		if exists {
			role.Collections[c.Slug] = RoleRights{Role: rights.Role, HiddenFields: slugs(rights.HiddenFields), ReadOnlyFields: slugs(rights.ReadOnlyFields)}
		}
	}
	return role
}

// GuardTitle subscribes to schemas, and refuses a change that would make a hidden field the title.
func (s *Service) GuardTitle(ctx context.Context, event contracts.SchemaChanged) error {
	before, _ := event.Before.Title()
	title, has := event.After.Title()
	if !has || title.ID == before.ID {
		return nil
	}
	all, err := s.Store.All(ctx, event.After.SiteID)
	for _, role := range all {
		if !(contracts.Actor{Rights: role.Rights}).Sees(event.After, title) {
			return contracts.Invalid("titleField", "would be %s, which the role %s hides; slugs and lists give a title away", title.Slug, role.Name)
		}
	}
	return err
}
