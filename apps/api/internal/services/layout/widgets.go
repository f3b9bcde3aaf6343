package layout

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxWidgets = 100

// WidgetPatch changes the keys it has.
type WidgetPatch struct {
	Type           *string               `json:"type,omitempty" doc:"Required on creation: content, menu or component."`
	Title          contracts.Opt[string] `json:"title,omitzero"`
	Content        json.RawMessage       `json:"content,omitempty" doc:"Portable Text."`
	MenuName       contracts.Opt[string] `json:"menuName,omitzero"`
	ComponentID    contracts.Opt[string] `json:"componentId,omitzero"`
	ComponentProps json.RawMessage       `json:"componentProps,omitempty" doc:"An object, kept as given."`
}

// AddWidget adds one at the end of an area.
func (s *Service) AddWidget(ctx context.Context, who contracts.Actor, area string, input WidgetPatch) (w contracts.Widget, err error) {
	err = s.changeWidgets(ctx, who, area, func(widgets []contracts.Widget) ([]contracts.Widget, error) {
		w = contracts.Widget{ID: contracts.NewID()}
		err := input.applyTo(&w)
		return append(widgets, w), err
	})
	return w, err
}

// UpdateWidget changes one.
func (s *Service) UpdateWidget(ctx context.Context, who contracts.Actor, area, id string, patch WidgetPatch) (w contracts.Widget, err error) {
	err = s.changeWidgets(ctx, who, area, func(widgets []contracts.Widget) ([]contracts.Widget, error) {
		at, err := placeOf(widgets, id)
		if err == nil {
			err = patch.applyTo(&widgets[at])
			w = widgets[at]
		}
		return widgets, err
	})
	return w, err
}

// DeleteWidget removes one.
func (s *Service) DeleteWidget(ctx context.Context, who contracts.Actor, area, id string) error {
	return s.changeWidgets(ctx, who, area, func(widgets []contracts.Widget) ([]contracts.Widget, error) {
		at, err := placeOf(widgets, id)
		if err != nil {
			return nil, err
		}
		return slices.Delete(widgets, at, at+1), nil
	})
}

// ReorderWidgets puts the named widgets first.
func (s *Service) ReorderWidgets(ctx context.Context, who contracts.Actor, area string, ids []string) error {
	return s.changeWidgets(ctx, who, area, func(widgets []contracts.Widget) ([]contracts.Widget, error) {
		return contracts.Arrange("widgetIds", widgets, ids, func(w contracts.Widget) string { return w.ID })
	})
}

func placeOf(widgets []contracts.Widget, id string) (int, error) {
	if at := slices.IndexFunc(widgets, func(w contracts.Widget) bool { return w.ID == id }); at >= 0 {
		return at, nil
	}
	return 0, contracts.ErrNoSuch("widget")
}

func (s *Service) changeWidgets(ctx context.Context, who contracts.Actor, name string, change func([]contracts.Widget) ([]contracts.Widget, error)) error {
	return s.Write(ctx, who, contracts.LayoutManage, func(ctx context.Context) error {
		area, err := s.area(ctx, who.SiteID, name)
		if err == nil {
			area.Widgets, err = change(area.Widgets)
		}
		if stored, _ := area.Widgets.MarshalJSON(); err != nil || len(area.Widgets) > maxWidgets || len(stored) > contracts.MaxBodyBytes {
			return cmp.Or[error](err, contracts.ValidationError.Errorf("An area can have at most %d widgets, of %d MB in all.", maxWidgets, contracts.MaxBodyBytes>>20))
		}
		area.UpdatedAt = s.Now()
		return cmp.Or(s.Areas.Save(ctx, area), s.emit(ctx, who, contracts.WidgetAreaUpdated, area.ID, area.Name))
	})
}

func (p WidgetPatch) applyTo(w *contracts.Widget) error {
	var issues contracts.Issues
	contracts.Assign(&w.Type, p.Type)
	p.Title.ApplyTo(&w.Title)
	p.MenuName.ApplyTo(&w.MenuName)
	p.ComponentID.ApplyTo(&w.ComponentID)
	if p.Content != nil {
		w.Content = checkRichText(p.Content, &issues)
	}
	if p.ComponentProps != nil {
		if w.ComponentProps = p.ComponentProps; contracts.NoValue(p.ComponentProps) {
			w.ComponentProps = nil
		} else if p.ComponentProps[0] != '{' {
			issues.Add("componentProps", contracts.IssueInvalidType, "must be an object")
		}
	}
	issues.OneOf("type", w.Type, "content", "menu", "component")
	issues.CheckText("title", w.Title, maxLabelLength)
	issues.CheckText("menuName", w.MenuName, maxLabelLength)
	issues.CheckText("componentId", w.ComponentID, maxLabelLength)
	return issues.Err()
}
