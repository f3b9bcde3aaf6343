package schema

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SchemaExport is a site's whole schema.
type SchemaExport struct {
	Collections []contracts.Collection `json:"collections"`
	BlockTypes  []contracts.BlockType  `json:"blockTypes"`
	Version     string                 `json:"version" doc:"Changes whenever the schema does."`
}

// Manifest describes a site's collections to an editing interface.
type Manifest struct {
	Version       string                        `json:"version" doc:"Of Pilcrow."`
	Hash          string                        `json:"hash" doc:"Changes whenever the rest does."`
	Collections   map[string]ManifestCollection `json:"collections"`
	BlockTypes    []contracts.BlockType         `json:"blockTypes"`
	Taxonomies    []contracts.Taxonomy          `json:"taxonomies"`
	Locales       []string                      `json:"locales"`
	DefaultLocale string                        `json:"defaultLocale"`
	Permissions   []contracts.Permission        `json:"permissions" doc:"What your role may do in this site."`
}

// ManifestCollection is a collection in the manifest.
type ManifestCollection struct {
	contracts.CollectionOptions
	Fields      map[string]ManifestField `json:"fields"`
	Permissions []contracts.Permission   `json:"permissions" doc:"What your role may do with its entries."`
}

// ManifestField is a field in the manifest.
type ManifestField struct {
	ID       string `json:"id"`
	Kind     string `json:"kind"`
	ReadOnly bool   `json:"readOnly,omitempty" doc:"For your role."`
	contracts.FieldOptions
}

// Export returns the schema of the actor's site.
func (s *Service) Export(ctx context.Context, who contracts.Actor) (export SchemaExport, err error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	if err = cmp.Or(s.Require(who, contracts.SchemaRead), err); err == nil {
		export.Collections, export.BlockTypes = schema.Collections, schema.BlockTypes
		export.Version, err = fingerprint(schema.Collections, schema.BlockTypes)
	}
	return export, err
}

// Manifest is for anybody who writes entries, whether or not they may read the schema routes.
func (s *Service) Manifest(ctx context.Context, who contracts.Actor, version string) (Manifest, error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	if err := cmp.Or(s.Require(who.AtBest(), contracts.ManifestRead), err); err != nil {
		return Manifest{}, err
	}
	manifest := Manifest{
		Version: version, Collections: map[string]ManifestCollection{}, BlockTypes: schema.BlockTypes,
		Locales: append([]string{}, schema.Locales.List...), DefaultLocale: schema.Locales.Default(), Permissions: s.Granted(who),
	}
	if manifest.Taxonomies, err = s.Taxonomies.All(ctx, who.SiteID); err != nil {
		return manifest, err
	}
	for _, c := range contracts.Where(schema.Collections, func(c contracts.Collection) bool { return s.Grants(who.For(c), contracts.ManifestRead) }) {
		described := ManifestCollection{CollectionOptions: c.CollectionOptions, Fields: map[string]ManifestField{}}
		described.Permissions = contracts.Where(s.Granted(who.For(c)), func(p contracts.Permission) bool { return strings.HasPrefix(string(p), "content:") })
		described.LabelSingular = cmp.Or(c.LabelSingular, c.Label)
		for _, f := range c.Only(func(f contracts.Field) bool { return who.Sees(c, f) }).Fields {
			described.Fields[f.Slug] = ManifestField{ID: f.ID, Kind: fieldtypes.Of(f.FieldOptions).Kind, ReadOnly: !who.MayChange(c, f), FieldOptions: f.FieldOptions}
		}
		manifest.Collections[c.Slug] = described
	}
	manifest.Hash, err = fingerprint(manifest)
	return manifest, err
}

func fingerprint(definitions ...any) (string, error) {
	text, err := json.Marshal(definitions)
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8]), err
}
