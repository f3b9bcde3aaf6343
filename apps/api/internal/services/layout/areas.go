package layout

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/slugs"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// NewWidgetArea is an area to create.
type NewWidgetArea struct {
	Name        string `json:"name"`
	Label       string `json:"label"`
	Description string `json:"description,omitempty"`
}

// WidgetAreaPatch changes the keys it has.
type WidgetAreaPatch struct {
	Label       *string               `json:"label,omitempty"`
	Description contracts.Opt[string] `json:"description,omitzero"`
}

// PublicWidgetArea is an area for readers.
type PublicWidgetArea struct {
	Name    string                           `json:"name"`
	Label   string                           `json:"label"`
	Widgets contracts.List[contracts.Widget] `json:"widgets"`
}

// ListAreas returns the site's areas with their widgets.
func (s *Service) ListAreas(ctx context.Context, who contracts.Actor) ([]contracts.WidgetArea, error) {
	areas, err := s.Areas.All(ctx, who.SiteID)
	return areas, cmp.Or(s.Require(who, contracts.StructureRead), err)
}

// Area returns one.
func (s *Service) Area(ctx context.Context, who contracts.Actor, name string) (contracts.WidgetArea, error) {
	area, err := s.area(ctx, who.SiteID, name)
	return area, cmp.Or(s.Require(who, contracts.StructureRead), err)
}

func (s *Service) area(ctx context.Context, siteID, name string) (contracts.WidgetArea, error) {
	return contracts.NeedNamed(ctx, s.Areas, siteID, "widget area", slugs.Normalize(name))
}

// DeliverArea returns one to anybody.
func (s *Service) DeliverArea(ctx context.Context, site contracts.SiteRef, name string, format fieldtypes.Format) (PublicWidgetArea, error) {
	area, err := s.area(ctx, site.ID, name)
	reading.Shows(ctx, contracts.LayoutTag.Of(area.ID))
	texts := contracts.Map(contracts.Pointers(area.Widgets), func(w *contracts.Widget) *json.RawMessage { return &w.Content })
	return PublicWidgetArea{area.Name, area.Label, area.Widgets}, cmp.Or(err, s.forReaders(ctx, site.ID, format, texts...))
}

// CreateArea adds one.
func (s *Service) CreateArea(ctx context.Context, who contracts.Actor, input NewWidgetArea) (area contracts.WidgetArea, err error) {
	err = s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) error {
		area = contracts.WidgetArea{Owned: s.Own(who), Name: slugs.Normalize(input.Name), Label: input.Label, Description: contracts.NullString(input.Description)}
		var issues contracts.Issues
		if err := slugs.Check(area.Name); err != nil {
			issues.Add("name", contracts.IssueInvalidFormat, "%v", err)
		}
		checkArea(area, &issues)
		if err := cmp.Or(issues.Err(), checkFree(ctx, s.Areas, area.Owned, "name", area.Name)); err != nil {
			return err
		}
		return cmp.Or(s.Areas.Save(ctx, area), s.emit(ctx, who, contracts.WidgetAreaCreated, area.ID, area.Name))
	})
	return area, err
}

// UpdateArea changes one. Its name stays, since sites ask for it by that.
func (s *Service) UpdateArea(ctx context.Context, who contracts.Actor, name string, patch WidgetAreaPatch) (area contracts.WidgetArea, err error) {
	err = s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) (err error) {
		if area, err = s.area(ctx, who.SiteID, name); err != nil {
			return err
		}
		contracts.Assign(&area.Label, patch.Label)
		patch.Description.ApplyTo((*string)(&area.Description))
		var issues contracts.Issues
		if checkArea(area, &issues); len(issues) > 0 {
			return issues.Err()
		}
		area.UpdatedAt = s.Now()
		return cmp.Or(s.Areas.Save(ctx, area), s.emit(ctx, who, contracts.WidgetAreaUpdated, area.ID, area.Name))
	})
	return area, err
}

func checkArea(area contracts.WidgetArea, issues *contracts.Issues) {
	issues.RequireText("label", area.Label, maxLabelLength)
	issues.CheckText("description", string(area.Description), maxDescriptionLength)
}

// DeleteArea removes one, with its widgets.
func (s *Service) DeleteArea(ctx context.Context, who contracts.Actor, name string) error {
	return s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) error {
		area, err := s.area(ctx, who.SiteID, name)
		if err != nil {
			return err
		}
		return cmp.Or(s.Areas.Delete(ctx, who.SiteID, area.ID), s.emit(ctx, who, contracts.WidgetAreaDeleted, area.ID, area.Name))
	})
}
