package layout

import (
	"cmp"
	"context"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/entries"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/paging"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

var sectionSlug = regexp.MustCompile(`^[a-z0-9-]{1,200}$`)

// SectionPatch changes the keys it has.
type SectionPatch struct {
	Slug           *string               `json:"slug,omitempty" doc:"Required on creation."`
	Title          *string               `json:"title,omitempty" doc:"Required on creation."`
	Description    contracts.Opt[string] `json:"description,omitzero"`
	Keywords       *[]string             `json:"keywords,omitempty"`
	Content        json.RawMessage       `json:"content,omitempty" doc:"Portable Text."`
	PreviewMediaID contracts.Opt[string] `json:"previewMediaId,omitzero"`
	Source         *string               `json:"source,omitempty" doc:"user (the default), import or theme."`
}

// PublicSection is a section for readers.
type PublicSection struct {
	Slug      string          `json:"slug"`
	Title     string          `json:"title"`
	Content   json.RawMessage `json:"content"`
	UpdatedAt contracts.Time  `json:"updatedAt"`
}

// ListSections returns a page of sections, by slug.
func (s *Service) ListSections(ctx context.Context, who contracts.Actor, search, source string, request paging.Request) (page contracts.Page[contracts.Section], err error) {
	all, err := s.Sections.All(ctx, who.SiteID)
	if err := cmp.Or(s.Require(who, contracts.StructureRead), err); err != nil {
		return page, err
	}
	return paging.Of("sections", request, contracts.Where(all, func(section contracts.Section) bool {
		words := strings.Join(append([]string{section.Slug, section.Title, string(section.Description)}, section.Keywords...), "\n")
		return cmp.Or(source, section.Source) == section.Source && strings.Contains(contracts.Fold(words), contracts.Fold(search))
	}), func(section contracts.Section) string { return section.Slug })
}

// Section returns one.
func (s *Service) Section(ctx context.Context, who contracts.Actor, slug string) (contracts.Section, error) {
	section, err := contracts.NeedNamed(ctx, s.Sections, who.SiteID, "section", slug)
	return section, cmp.Or(s.Require(who, contracts.StructureRead), err)
}

// DeliverSection returns one to anybody.
func (s *Service) DeliverSection(ctx context.Context, site contracts.SiteRef, slug string, format fieldtypes.Format) (public PublicSection, err error) {
	section, err := contracts.NeedNamed(ctx, s.Sections, site.ID, "section", slug)
	reading.Shows(ctx, contracts.LayoutTag.Of(section.ID))
	if public = (PublicSection{Slug: section.Slug, Title: section.Title, UpdatedAt: section.UpdatedAt}); err == nil {
		public.Content, err = section.Content.MarshalJSON()
	}
	err = cmp.Or(err, s.forReaders(ctx, site.ID, format, &public.Content))
	return public, err
}

// CreateSection adds one.
func (s *Service) CreateSection(ctx context.Context, who contracts.Actor, input SectionPatch) (section contracts.Section, err error) {
	err = s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) error {
		section = contracts.Section{Owned: s.Own(who), Source: "user"}
		return s.saveSection(ctx, who, contracts.SectionCreated, &section, input)
	})
	return section, err
}

// UpdateSection changes one.
func (s *Service) UpdateSection(ctx context.Context, who contracts.Actor, slug string, patch SectionPatch) (section contracts.Section, err error) {
	err = s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) (err error) {
		if section, err = contracts.NeedNamed(ctx, s.Sections, who.SiteID, "section", slug); err != nil {
			return err
		}
		return s.saveSection(ctx, who, contracts.SectionUpdated, &section, patch)
	})
	return section, err
}

// DeleteSection removes one.
func (s *Service) DeleteSection(ctx context.Context, who contracts.Actor, slug string) error {
	return s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) error {
		section, err := contracts.NeedNamed(ctx, s.Sections, who.SiteID, "section", slug)
		if err != nil {
			return err
		}
		return cmp.Or(s.Sections.Delete(ctx, who.SiteID, section.ID), s.emit(ctx, who, contracts.SectionDeleted, section.ID, slug))
	})
}

func (s *Service) saveSection(ctx context.Context, who contracts.Actor, action contracts.Action, section *contracts.Section, patch SectionPatch) error {
	contracts.Assign(&section.Slug, patch.Slug)
	contracts.Assign(&section.Title, patch.Title)
	contracts.Assign(&section.Source, patch.Source)
	contracts.Assign((*[]string)(&section.Keywords), patch.Keywords)
	patch.Description.ApplyTo((*string)(&section.Description))
	patch.PreviewMediaID.ApplyTo((*string)(&section.PreviewMediaID))

	var issues contracts.Issues
	if !sectionSlug.MatchString(section.Slug) {
		issues.Add("slug", contracts.IssueInvalidFormat, "must be at most 200 lower-case letters, digits and hyphens")
	}
	issues.RequireText("title", section.Title, maxLabelLength)
	issues.CheckText("description", string(section.Description), maxDescriptionLength)
	issues.CheckText("keywords", strings.Join(section.Keywords, " "), maxDescriptionLength)
	issues.OneOf("source", section.Source, "user", "import", "theme")
	if content := checkRichText(patch.Content, &issues); content != nil && len(issues) == 0 {
		if err := json.Unmarshal(content, &section.Content); err != nil {
			return err
		}
	}
	if err := cmp.Or(issues.Err(), entries.CheckFile(ctx, s.Files, who.SiteID, "previewMediaId", section.PreviewMediaID), checkFree(ctx, s.Sections, section.Owned, "slug", section.Slug)); err != nil {
		return err
	}
	section.UpdatedAt = s.Now()
	return cmp.Or(s.Sections.Save(ctx, *section), s.emit(ctx, who, action, section.ID, section.Slug))
}
