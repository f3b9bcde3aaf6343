package schema

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxBlockFields = 100

// settleBlockType checks a block type, and marks its versions.
func settleBlockType(b *contracts.BlockType) (err error) {
	var issues contracts.Issues
	checkSlug("slug", b.Slug, &issues)
	issues.RequireText("label", b.Label, maxLabelLength)
	issues.CheckText("description", b.Description, maxDescriptionLength)
	issues.CheckText("icon", b.Icon, maxLabelLength)
	issues.CheckText("category", b.Category, maxLabelLength)
	if _, exists := b.Version(b.CurrentVersion); !exists || len(b.Versions) > maxBlockVersions {
		issues.Add("versions", contracts.IssueInvalidValue, "must hold the current version, and at most %d in all", maxBlockVersions)
	}
	for i := range b.Versions {
		version := &b.Versions[i]
		version.Fields, version.Active = append([]contracts.BlockField{}, version.Fields...), version.Version == b.CurrentVersion
		checkBlockFields(version.Fields, &issues)
		if version.Fingerprint, err = fingerprint(version.Fields); err != nil {
			return err
		}
	}
	return issues.Err()
}

func checkBlockFields(fields []contracts.BlockField, issues *contracts.Issues) {
	if len(fields) > maxBlockFields {
		issues.Add("fields", contracts.IssueTooBig, "must have at most %d items", maxBlockFields)
		return
	}
	for i, field := range fields {
		var own contracts.Issues
		checkSlug("slug", field.Slug, &own)
		refusePrivate("private", field.Private, &own)
		if slices.IndexFunc(fields, func(f contracts.BlockField) bool { return f.Slug == field.Slug }) != i {
			own.Add("slug", contracts.IssueNotUnique, "is taken by another field")
		}
		if field.Type == "blocks" || field.Type == "reference" {
			own.Add("type", contracts.IssueInvalidValue, "cannot be %s inside a block", field.Type)
		}
		options := field.AsField()
		if refusal, refused := contracts.AsRefusal(settle(&options, options, false, own)); refused {
			for _, issue := range refusal.Details.(contracts.IssueDetails).Issues {
				issues.Add(contracts.Path("fields", i, issue.Path), issue.Code, "%s", issue.Message)
			}
		}
	}
}

// breakingChanges lists what could make a stored block invalid.
func breakingChanges(before, after []contracts.BlockField) (issues contracts.Issues) {
	for _, old := range before {
		now, kept := contracts.Find(after, func(f contracts.BlockField) bool { return f.Slug == old.Slug })
		if !kept || now.Type != old.Type || !isLooser(now.AsField().Rules(), old.AsField().Rules()) {
			issues.Add("fields", contracts.IssueInvalidValue, "would remove or narrow %s; send breaking to make a new version", old.Slug)
		}
	}
	for _, now := range after {
		old, _ := contracts.Find(before, func(f contracts.BlockField) bool { return f.Slug == now.Slug })
		if now.AsField().NeedsValue() && !old.AsField().NeedsValue() {
			issues.Add("fields", contracts.IssueInvalidValue, "would require %s; send breaking to make a new version", now.Slug)
		}
	}
	return issues
}

// isLooser reports whether rules accept all that old did.
func isLooser(rules, old contracts.Validation) bool {
	covers := func(list, old []string) bool {
		return len(list) == 0 || len(old) > 0 && !slices.ContainsFunc(old, func(item string) bool { return !slices.Contains(list, item) })
	}
	return within(rules.Min, old.Min, -1) && within(rules.Max, old.Max, 1) &&
		within(rules.MinLength, old.MinLength, -1) && within(rules.MaxLength, old.MaxLength, 1) &&
		within(rules.MinItems, old.MinItems, -1) && within(rules.MaxItems, old.MaxItems, 1) &&
		covers(rules.Options, old.Options) && covers(rules.AllowedMimeTypes, old.AllowedMimeTypes) &&
		cmp.Or(rules.Pattern, old.Pattern) == old.Pattern && reflect.DeepEqual(rules.SubFields, old.SubFields)
}

// within reports whether a bound is absent, or has moved only outward.
func within[T cmp.Ordered](bound, old *T, outward int) bool {
	return bound == nil || old != nil && cmp.Compare(*bound, *old) != -outward
}
