package content

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/places"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxWordsLength = 200
	noByline       = "__none__"
)

// ListInput picks and orders entries. Empty parts pick all.
type ListInput struct {
	InTrash                     bool
	Status, Locale, AuthorID    string
	Words                       string
	DateField, DateFrom, DateTo string
	// Bylines is translation groups, separated by commas.
	Bylines string
	// Terms is slugs, separated by commas, for each taxonomy.
	Terms map[string]string
	Place places.Query
	// FieldFilters is a JSON object of conditions on indexed fields.
	FieldFilters     string
	OrderBy, Order   string
	Cursor           string
	Limit, Page      *int
	WithTranslations bool
}

func (in ListInput) query(c contracts.Collection) (contracts.EntryQuery, error) {
	var issues contracts.Issues
	query := contracts.EntryQuery{
		EntryFilter: in.filter(c, &issues),
		OrderBy:     in.ordering(c, &issues), Descending: in.Order != "asc", Limit: issues.PageSize(in.Limit),
	}
	if !slices.Contains([]string{"", "asc", "desc"}, in.Order) {
		issues.Add("order", contracts.IssueInvalidValue, "must be asc or desc")
	}
	query.Offset = issues.PageOffset(in.Page, in.Cursor, query.Limit)
	return query, issues.Err()
}

func (in ListInput) filter(c contracts.Collection, issues *contracts.Issues) contracts.EntryFilter {
	filter := contracts.EntryFilter{InTrash: in.InTrash, Locale: in.Locale, AuthorID: in.AuthorID, Words: strings.TrimSpace(in.Words)}
	issues.CheckLocale("locale", in.Locale)
	if filter.Area = in.Place.Area(c, issues); in.Bylines == noByline {
		filter.Uncredited = true
	} else if in.Bylines != "" {
		filter.Bylines = strings.Split(in.Bylines, ",")
	}
	issues.CheckText("q", filter.Words, maxWordsLength)
	switch status := contracts.Status(in.Status); status {
	case contracts.Draft, contracts.Scheduled, contracts.Published:
		filter.Status = status
	case "", "all":
	default:
		issues.Add("status", contracts.IssueInvalidValue, "must be draft, scheduled, published or all")
	}

	date := contracts.Operand{Key: cmp.Or(contracts.EntryKey(in.DateField), contracts.ByCreatedAt)}
	if !slices.Contains([]contracts.EntryKey{contracts.ByCreatedAt, contracts.ByUpdatedAt, contracts.ByPublishedAt}, date.Key) {
		issues.Add("dateField", contracts.IssueInvalidValue, "must be createdAt, updatedAt or publishedAt")
	}
	from, to := issues.Period("dateFrom", in.DateFrom, "dateTo", in.DateTo)
	for comparison, bound := range map[contracts.Comparison]contracts.Time{contracts.IsAtLeast: from, contracts.IsAtMost: to} {
		if !bound.IsZero() {
			values := []json.RawMessage{contracts.JSONString(bound.String())}
			filter.Conditions = append(filter.Conditions, contracts.Condition{Operand: date, Comparison: comparison, Values: values})
		}
	}
	if in.FieldFilters != "" {
		filter.Conditions = append(filter.Conditions, parseFieldFilters(c, in.FieldFilters, issues)...)
	}
	return filter
}

func (in ListInput) ordering(c contracts.Collection, issues *contracts.Issues) contracts.Operand {
	title, _ := c.Title()
	field, isField := c.Field(in.OrderBy)
	switch key := contracts.EntryKey(in.OrderBy); {
	case key == "" && in.InTrash:
		return contracts.Operand{Key: contracts.ByDeletedAt}
	case key == "":
		return contracts.Operand{Key: contracts.ByCreatedAt}
	case key == contracts.ByCreatedAt, key == contracts.ByUpdatedAt, key == contracts.ByPublishedAt, key == contracts.ByScheduledAt, key == contracts.BySlug:
		return contracts.Operand{Key: key}
	case isField && field.ID != title.ID && (field.Indexed || field.Slug == c.DateField):
		return contracts.Operand{Field: field}
	case key == contracts.ByTitle, isField && field.ID == title.ID:
		return contracts.Operand{Key: contracts.ByTitle}
	default:
		issues.Add("orderBy", contracts.IssueInvalidValue, "must be createdAt, updatedAt, publishedAt, scheduledAt, title, slug or an indexed field")
		return contracts.Operand{}
	}
}
