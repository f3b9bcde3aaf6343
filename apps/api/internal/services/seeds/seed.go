// Package seeds imports and exports an EmDash seed file.
package seeds

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// MaxBytes bounds a seed file, which is read into memory whole.
const MaxBytes = 128 << 20

type seed struct {
	DefaultLocale string                    `json:"defaultLocale"`
	Settings      contracts.Settings        `json:"settings"`
	Collections   []seedCollection          `json:"collections"`
	Content       map[string][]seedEntry    `json:"content"`
	BlockTypes    []seedBlockType           `json:"blockTypes"`
	Relations     []schema.NewRelation      `json:"relations"`
	Taxonomies    []seedTaxonomy            `json:"taxonomies"`
	Bylines       []seedByline              `json:"bylines"`
	Menus         []seedMenu                `json:"menus"`
	Redirects     []redirects.RedirectPatch `json:"redirects"`
	Sections      []layout.SectionPatch     `json:"sections"`
	WidgetAreas   []seedArea                `json:"widgetAreas"`
	// sections is every top-level key, for reporting those that are not imported.
	sections contracts.Data
}

// seedEntry's ID, TranslationOf and bylines are local to the file.
type seedEntry struct {
	ID string `json:"id"`
	content.NewEntry
	Credits []struct {
		Byline    string `json:"byline"`
		RoleLabel string `json:"roleLabel"`
	} `json:"bylines"`
}

func parse(text []byte) (parsed seed, err error) {
	if json.Unmarshal(text, &parsed.sections) != nil || strings.Trim(string(parsed.sections["version"]), `"`) != "1" {
		return parsed, contracts.ValidationError.Errorf(`This is not an EmDash seed: a seed is one JSON object with "version": "1".`)
	}
	err = jsonguard.Unmarshal(text, &parsed)
	if fault, ok := errors.AsType[*jsonguard.Error](err); ok {
		return parsed, contracts.ValidationError.At(fault.Path, contracts.IssueInvalidType, "%s", fault.Reason)
	}
	return parsed, err
}

func (s seed) omitOtherSections(report *contracts.Report) {
	understood := []string{
		"$schema", "version", "meta", "defaultLocale", "settings", "collections", "content",
		"blockTypes", "relations", "taxonomies", "bylines", "menus", "redirects", "sections", "widgetAreas",
	}
	for _, name := range slices.Sorted(maps.Keys(s.sections)) {
		var items []json.RawMessage
		if json.Unmarshal(s.sections[name], &items) != nil {
			items = []json.RawMessage{s.sections[name]}
		}
		if !slices.Contains(understood, name) {
			report.Omit(name, len(items), "this version of Pilcrow does not know them")
		}
	}
}
