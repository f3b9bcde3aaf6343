package schema

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxLabelLength       = 200
	maxDescriptionLength = 2000
	maxListColumns       = 20
)

var (
	sourcePattern = regexp.MustCompile(`^(manual|seed|discovered|(template|import):.{1,100})$`)
	urlPattern    = regexp.MustCompile(`^([^{}]|\{(slug|id|locale|year|month|day|hour|minute|second)\})*$`)
)

// CollectionPatch changes the keys it has. Null clears an optional one.
type CollectionPatch struct {
	Slug                     *string                                   `json:"slug,omitempty"`
	Label                    *string                                   `json:"label,omitempty" doc:"Required on creation."`
	LabelSingular            contracts.Opt[string]                     `json:"labelSingular,omitzero"`
	Description              contracts.Opt[string]                     `json:"description,omitzero"`
	Icon                     contracts.Opt[string]                     `json:"icon,omitzero"`
	Group                    contracts.Opt[string]                     `json:"group,omitzero"`
	SortOrder                contracts.Opt[*int]                       `json:"sortOrder,omitzero"`
	Supports                 *[]contracts.Feature                      `json:"supports,omitempty" doc:"drafts and revisions, unless given."`
	Source                   *string                                   `json:"source,omitempty"`
	URLPattern               contracts.Opt[string]                     `json:"urlPattern,omitzero" doc:"Where a site shows an entry, such as /blog/{slug}."`
	HasSEO                   *bool                                     `json:"hasSeo,omitempty"`
	Routable                 *bool                                     `json:"routable,omitempty"`
	Delivery                 *contracts.Delivery                       `json:"delivery,omitempty" doc:"public, token or none."`
	Hidden                   *bool                                     `json:"hidden,omitempty"`
	EditLocking              *bool                                     `json:"editLocking,omitempty"`
	Review                   contracts.Opt[string]                     `json:"review,omitzero" doc:"optional or required. It needs revisions."`
	TitleField               contracts.Opt[string]                     `json:"titleField,omitzero"`
	DateField                contracts.Opt[string]                     `json:"dateField,omitzero"`
	Admin                    contracts.Opt[*contracts.CollectionAdmin] `json:"admin,omitzero"`
	CommentsEnabled          *bool                                     `json:"commentsEnabled,omitempty"`
	CommentsModeration       *string                                   `json:"commentsModeration,omitempty" doc:"all, first_time or none."`
	CommentsClosedAfterDays  *int                                      `json:"commentsClosedAfterDays,omitempty"`
	CommentsAutoApproveUsers *bool                                     `json:"commentsAutoApproveUsers,omitempty"`
}

func defaultCollectionOptions() contracts.CollectionOptions {
	return contracts.CollectionOptions{
		Supports: []contracts.Feature{contracts.FeatureDrafts, contracts.FeatureRevisions}, Source: "manual", Routable: true, EditLocking: true,
		Delivery: contracts.DeliverPublicly, CommentsModeration: "first_time", CommentsClosedAfterDays: 90, CommentsAutoApproveUsers: true,
	}
}

func (p CollectionPatch) applyTo(c *contracts.Collection, issues *contracts.Issues) {
	if p.Supports != nil {
		c.Supports = append([]contracts.Feature{}, *p.Supports...)
		c.HasSEO = c.Has(contracts.FeatureSEO)
	}
	contracts.Assign(&c.Label, p.Label)
	contracts.Assign(&c.Source, p.Source)
	contracts.Assign(&c.HasSEO, p.HasSEO)
	contracts.Assign(&c.Routable, p.Routable)
	contracts.Assign(&c.Delivery, p.Delivery)
	contracts.Assign(&c.Hidden, p.Hidden)
	contracts.Assign(&c.EditLocking, p.EditLocking)
	contracts.Assign(&c.CommentsEnabled, p.CommentsEnabled)
	contracts.Assign(&c.CommentsModeration, p.CommentsModeration)
	contracts.Assign(&c.CommentsClosedAfterDays, p.CommentsClosedAfterDays)
	contracts.Assign(&c.CommentsAutoApproveUsers, p.CommentsAutoApproveUsers)
	p.LabelSingular.ApplyTo(&c.LabelSingular)
	p.Description.ApplyTo(&c.Description)
	p.Icon.ApplyTo(&c.Icon)
	p.Group.ApplyTo(&c.Group)
	p.SortOrder.ApplyTo(&c.SortOrder)
	p.URLPattern.ApplyTo(&c.URLPattern)
	p.Review.ApplyTo((*string)(&c.Review))
	p.TitleField.ApplyTo(&c.TitleField)
	p.DateField.ApplyTo(&c.DateField)
	p.Admin.ApplyTo(&c.Admin)
	checkCollection(*c, issues)
	checkFieldRoles(*c, issues)
}

func checkCollection(c contracts.Collection, issues *contracts.Issues) {
	issues.RequireText("label", c.Label, maxLabelLength)
	issues.CheckText("labelSingular", c.LabelSingular, maxLabelLength)
	issues.CheckText("description", c.Description, maxDescriptionLength)
	issues.CheckText("icon", c.Icon, maxLabelLength)
	issues.CheckText("group", c.Group, maxLabelLength)
	issues.CheckText("urlPattern", c.URLPattern, maxDescriptionLength)
	if !urlPattern.MatchString(c.URLPattern) || strings.Contains(c.URLPattern, "}{") || strings.Contains(c.URLPattern, "//") {
		issues.Add("urlPattern", contracts.IssueInvalidFormat, "must be a path such as /blog/{slug}, with any of slug, id, locale, year, month, day, hour, minute and second set apart")
	}
	for i, feature := range c.Supports {
		if !slices.Contains(contracts.Features(), feature) || slices.Index(c.Supports, feature) != i {
			issues.Add(fmt.Sprint("supports.", i), contracts.IssueInvalidValue, "must be one of %s, each once", contracts.Features())
			break
		}
	}
	if !slices.Contains([]contracts.Delivery{contracts.DeliverPublicly, contracts.DeliverByToken, contracts.DeliverNever}, c.Delivery) {
		issues.Add("delivery", contracts.IssueInvalidValue, "must be public, token or none")
	}
	if c.Review != "" {
		issues.OneOf("review", string(c.Review), string(contracts.ReviewIsOptional), string(contracts.ReviewIsRequired))
		if !c.Has(contracts.FeatureRevisions) {
			issues.Add("review", contracts.IssueInvalidValue, "needs revisions among supports, or an edit would be live before it is reviewed")
		}
	}
	if !sourcePattern.MatchString(c.Source) {
		issues.Add("source", contracts.IssueInvalidValue, "must be manual, seed, discovered, template:NAME or import:NAME")
	}
	if !slices.Contains([]string{"all", "first_time", "none"}, c.CommentsModeration) {
		issues.Add("commentsModeration", contracts.IssueInvalidValue, "must be all, first_time or none")
	}
	if c.CommentsClosedAfterDays < 0 {
		issues.Add("commentsClosedAfterDays", contracts.IssueTooSmall, "must not be negative")
	}
}

// checkFieldRoles checks the options that name fields.
func checkFieldRoles(c contracts.Collection, issues *contracts.Issues) {
	if title, _ := c.Field(c.TitleField); c.TitleField != "" && title.Storage != contracts.StoreText {
		issues.Add("titleField", contracts.IssueInvalidValue, "must name a field of this collection that holds text")
	}
	builtIn := []contracts.EntryKey{"", contracts.ByCreatedAt, contracts.ByUpdatedAt, contracts.ByPublishedAt}
	date, _ := c.Field(c.DateField)
	if !slices.Contains(builtIn, contracts.EntryKey(c.DateField)) && !date.Storage.IsDate() {
		issues.Add("dateField", contracts.IssueInvalidValue, "must be createdAt, updatedAt, publishedAt, or a date or datetime field")
	}
	if c.Admin == nil {
		return
	}
	if len(c.Admin.ListColumns) > maxListColumns {
		issues.Add("admin.listColumns", contracts.IssueTooBig, "must have at most %d items", maxListColumns)
	}
	// A list column may be named before its field is created.
	for i, slug := range c.Admin.ListColumns {
		checkSlug(fmt.Sprint("admin.listColumns.", i), slug, issues)
	}
}
