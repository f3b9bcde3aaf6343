package schema

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// SchemaExport is a site's whole schema.
type SchemaExport struct {
	Collections []contracts.Collection `json:"collections"`
	Version     string                 `json:"version" doc:"Changes whenever the schema does."`
}

// Manifest describes a site's collections to an editing interface.
type Manifest struct {
	Version     string                        `json:"version" doc:"Of Pilcrow."`
	Hash        string                        `json:"hash" doc:"Changes whenever the schema does."`
	Collections map[string]ManifestCollection `json:"collections"`
	Taxonomies  []json.RawMessage             `json:"taxonomies"`
}

// ManifestCollection is a collection in the manifest.
type ManifestCollection struct {
	contracts.CollectionOptions
	Fields map[string]ManifestField `json:"fields"`
}

// ManifestField is a field in the manifest.
type ManifestField struct {
	ID   string `json:"id"`
	Kind string `json:"kind"`
	contracts.FieldOptions
}

// Export returns the schema of the actor's site.
func (s *Service) Export(ctx context.Context, who contracts.Actor) (export SchemaExport, err error) {
	if export.Collections, err = s.Collections(ctx, who); err == nil {
		export.Version, err = fingerprint(export.Collections)
	}
	return export, err
}

// Manifest is for anybody who writes entries, whether or not they may read the schema routes.
func (s *Service) Manifest(ctx context.Context, who contracts.Actor, version string) (Manifest, error) {
	if err := s.Require(who, contracts.ManifestRead); err != nil {
		return Manifest{}, err
	}
	collections, err := s.Catalog.All(ctx, who.SiteID)
	if err != nil {
		return Manifest{}, err
	}
	manifest := Manifest{Version: version, Collections: map[string]ManifestCollection{}, Taxonomies: []json.RawMessage{}}
	for _, c := range collections {
		described := ManifestCollection{CollectionOptions: c.CollectionOptions, Fields: map[string]ManifestField{}}
		described.LabelSingular = cmp.Or(c.LabelSingular, c.Label)
		for _, f := range c.Fields {
			described.Fields[f.Slug] = ManifestField{ID: f.ID, Kind: fieldtypes.Of(f.FieldOptions).Kind, FieldOptions: f.FieldOptions}
		}
		manifest.Collections[c.Slug] = described
	}
	manifest.Hash, err = fingerprint(collections)
	return manifest, err
}

func fingerprint(collections []contracts.Collection) (string, error) {
	text, err := json.Marshal(collections)
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:8]), err
}
