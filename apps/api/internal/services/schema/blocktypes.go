package schema

import (
	"cmp"
	"context"
	"slices"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxBlockTypes, maxBlockVersions = 500, 100

// NewBlockType is a block type to create.
type NewBlockType struct {
	_    struct{} `additionalProperties:"false"`
	Slug string   `json:"slug"`
	BlockTypeLabels
	Fields []contracts.BlockField `json:"fields"`
}

// BlockTypeLabels changes the keys it has.
type BlockTypeLabels struct {
	Label       *string               `json:"label,omitempty" doc:"Required on creation."`
	Description contracts.Opt[string] `json:"description,omitzero"`
	Icon        contracts.Opt[string] `json:"icon,omitzero"`
	Category    contracts.Opt[string] `json:"category,omitzero"`
}

// BlockTypePatch changes a block type.
type BlockTypePatch struct {
	_                   struct{} `additionalProperties:"false"`
	ExpectedFingerprint string   `json:"expectedFingerprint" doc:"Of the active version, as it was read."`
	BlockTypeLabels
	Fields   *[]contracts.BlockField `json:"fields,omitempty"`
	Breaking bool                    `json:"breaking,omitempty" doc:"Make the fields a new version, which is not active until it is activated."`
}

// BlockTypes returns the site's block types.
func (s *Service) BlockTypes(ctx context.Context, who contracts.Actor) ([]contracts.BlockType, error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	return schema.BlockTypes, cmp.Or(s.Require(who, contracts.SchemaRead), err)
}

// BlockType returns one.
func (s *Service) BlockType(ctx context.Context, who contracts.Actor, slug string) (contracts.BlockType, error) {
	b, err := s.findBlockType(ctx, who, slug)
	return b, cmp.Or(s.Require(who, contracts.SchemaRead), err)
}

func (s *Service) findBlockType(ctx context.Context, who contracts.Actor, slug string) (contracts.BlockType, error) {
	schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
	b, found := schema.BlockType(slug)
	if b.Versions = slices.Clone(b.Versions); !found {
		err = cmp.Or[error](err, contracts.BlockTypeNotFound.Errorf("There is no block type %q.", contracts.Excerpt(slug)))
	}
	return b, err
}

// CreateBlockType adds a block type, at version 1.
func (s *Service) CreateBlockType(ctx context.Context, who contracts.Actor, input NewBlockType) (contracts.BlockType, error) {
	return s.AddBlockType(ctx, who, input.Slug, "user", input.BlockTypeLabels, 1, contracts.BlockVersion{Version: 1, Fields: input.Fields})
}

// AddBlockType adds a block type with a history, as a seed has it.
func (s *Service) AddBlockType(ctx context.Context, who contracts.Actor, slug, source string, labels BlockTypeLabels, current int, versions ...contracts.BlockVersion) (b contracts.BlockType, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) error {
		schema, err := s.Catalog.Schema(ctx, contracts.SiteRef{ID: who.SiteID})
		if _, taken := schema.BlockType(slug); err != nil || taken {
			return cmp.Or(err, contracts.BlockTypeExists.At("slug", contracts.IssueNotUnique, "%q is taken by another block type", slug))
		}
		if len(schema.BlockTypes) >= maxBlockTypes {
			return contracts.ValidationError.Errorf("A site can have at most %d block types.", maxBlockTypes)
		}
		b = contracts.BlockType{Owned: s.Own(who), Slug: slug, Source: source, CurrentVersion: current, Versions: versions}
		return s.saveBlockType(ctx, who, contracts.BlockTypeCreated, &b, labels)
	})
	return b, err
}

// UpdateBlockType amends the active version if every stored block stays valid. Any other change of fields must say that it is breaking.
func (s *Service) UpdateBlockType(ctx context.Context, who contracts.Actor, slug string, patch BlockTypePatch) (contracts.BlockType, error) {
	return s.changeBlockType(ctx, who, slug, patch.ExpectedFingerprint, patch.BlockTypeLabels, func(b *contracts.BlockType, active *contracts.BlockVersion) error {
		if patch.Fields == nil {
			return nil
		}
		issues := breakingChanges(active.Fields, *patch.Fields)
		switch {
		case len(issues) == 0:
			active.Fields = *patch.Fields
		case !patch.Breaking:
			return issues.As(contracts.BlockTypeBreaking)
		default:
			last := slices.MaxFunc(b.Versions, func(a, b contracts.BlockVersion) int { return a.Version - b.Version })
			b.Versions = append(b.Versions, contracts.BlockVersion{Version: last.Version + 1, Fields: *patch.Fields})
		}
		return nil
	})
}

// SetBlockVersions amends and adds versions as a schema file has them. Stored blocks must stay valid, so none is narrowed or removed.
func (s *Service) SetBlockVersions(ctx context.Context, who contracts.Actor, slug string, labels BlockTypeLabels, current int, versions []contracts.BlockVersion) (b contracts.BlockType, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) (err error) {
		if b, err = s.findBlockType(ctx, who, slug); err != nil {
			return err
		}
		for _, version := range versions {
			at := slices.IndexFunc(b.Versions, func(old contracts.BlockVersion) bool { return old.Version == version.Version })
			if at < 0 {
				b.Versions = append(b.Versions, version)
			} else if len(breakingChanges(b.Versions[at].Fields, version.Fields)) > 0 {
				return contracts.BlockTypeBreaking.Errorf("version %d would lose, narrow or require a field; add another version instead", version.Version)
			} else {
				b.Versions[at].Fields = version.Fields
			}
		}
		b.CurrentVersion = current
		return s.saveBlockType(ctx, who, contracts.BlockTypeUpdated, &b, labels)
	})
	return b, err
}

// ActivateBlockVersion makes a version the one that new blocks get. Stored blocks keep theirs.
func (s *Service) ActivateBlockVersion(ctx context.Context, who contracts.Actor, slug string, version int, expectedFingerprint string) (contracts.BlockType, error) {
	return s.changeBlockType(ctx, who, slug, expectedFingerprint, BlockTypeLabels{}, func(b *contracts.BlockType, _ *contracts.BlockVersion) error {
		if _, exists := b.Version(version); !exists {
			return contracts.BlockTypeNotFound.Errorf("%s has no version %d.", slug, version)
		}
		b.CurrentVersion = version
		return nil
	})
}

func (s *Service) changeBlockType(ctx context.Context, who contracts.Actor, slug, expected string, labels BlockTypeLabels, change func(*contracts.BlockType, *contracts.BlockVersion) error) (b contracts.BlockType, err error) {
	err = s.Write(ctx, who, contracts.SchemaManage, func(ctx context.Context) (err error) {
		if b, err = s.findBlockType(ctx, who, slug); err != nil {
			return err
		}
		active := &b.Versions[slices.IndexFunc(b.Versions, func(v contracts.BlockVersion) bool { return v.Active })]
		if active.Fingerprint != expected {
			return contracts.Conflict.Errorf("This block type has changed since you read it. Read it again, and send its fingerprint.")
		}
		if err := change(&b, active); err != nil {
			return err
		}
		return s.saveBlockType(ctx, who, contracts.BlockTypeUpdated, &b, labels)
	})
	return b, err
}

func (s *Service) saveBlockType(ctx context.Context, who contracts.Actor, action contracts.Action, b *contracts.BlockType, labels BlockTypeLabels) error {
	contracts.Assign(&b.Label, labels.Label)
	labels.Description.ApplyTo(&b.Description)
	labels.Icon.ApplyTo(&b.Icon)
	labels.Category.ApplyTo(&b.Category)
	if err := settleBlockType(b); err != nil {
		return err
	}
	b.UpdatedAt = s.Now()
	change := contracts.Change{Action: action, By: who, TargetID: b.ID, Details: contracts.Details{"slug": b.Slug, "currentVersion": b.CurrentVersion}}
	all, err := s.Catalog.All(ctx, who.SiteID)
	// The site's own tag is there for the schema's version, when no collection has blocks.
	change.Outdates = outdated(who.SiteID)
	for _, c := range all {
		if slices.ContainsFunc(c.Fields, func(f contracts.Field) bool { return f.Type == "blocks" }) {
			change.Outdates = append(change.Outdates, outdated(c.ID)...)
		}
	}
	return cmp.Or(err, s.Registry.SaveBlockType(ctx, *b), s.Emit(ctx, change))
}
