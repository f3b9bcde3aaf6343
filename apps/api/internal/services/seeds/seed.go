// Package seeds imports an EmDash seed file: its settings, collections and entries.
package seeds

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/layout"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/redirects"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// MaxBytes bounds a seed file, which is read into memory whole.
const MaxBytes = 128 << 20

// An entry's data sits this much deeper in a seed than in a request.
const extraDepth = 3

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

// read returns the file as clean JSON.
func read(file io.Reader) ([]byte, error) {
	// Windows tools save UTF-16, and mark it.
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(encoding.Nop.NewDecoder())), MaxBytes+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("read the file: %w", err)
	case len(text) > MaxBytes:
		return nil, contracts.PayloadTooLarge.Errorf("A seed file must be at most %d MB.", MaxBytes>>20)
	case len(bytes.TrimSpace(text)) == 0:
		return nil, contracts.InvalidJSON.Errorf("The file is empty.")
	}
	if text, err = jsonguard.Clean(text, contracts.MaxJSONDepth+extraDepth); err != nil {
		return nil, contracts.InvalidJSON.Errorf("This is not a usable seed file: %v.", err)
	}
	return text, nil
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
