package contracts

import "encoding/json"

// BlockType is a kind of row in a blocks field.
type BlockType struct {
	Owned
	Slug           string             `json:"slug"`
	Label          string             `json:"label"`
	Description    string             `json:"description,omitempty"`
	Icon           string             `json:"icon,omitempty"`
	Category       string             `json:"category,omitempty"`
	Source         string             `json:"source"`
	CurrentVersion int                `json:"currentVersion"`
	Versions       List[BlockVersion] `json:"versions"`
}

// BlockVersion is a block type's fields at one time. Blocks that were written under it keep it.
type BlockVersion struct {
	Version     int          `json:"version"`
	Fields      []BlockField `json:"fields"`
	Fingerprint string       `json:"fingerprint"`
	Active      bool         `json:"active"`
}

// BlockField is one value of a block.
type BlockField struct {
	Slug         string          `json:"slug"`
	Label        string          `json:"label"`
	Type         string          `json:"type"`
	Required     bool            `json:"required,omitempty"`
	DefaultValue json.RawMessage `json:"defaultValue,omitempty"`
	Validation   *Validation     `json:"validation,omitempty"`
	Options      json.RawMessage `json:"options,omitempty"`
	// Private is read only to be refused.
	Private bool `json:"private,omitempty" hidden:"true"`
}

// AsField is the block's field as any other.
func (f BlockField) AsField() FieldOptions {
	return FieldOptions{Label: f.Label, Type: f.Type, Required: f.Required, DefaultValue: f.DefaultValue, Validation: f.Validation, Options: f.Options}
}

// Version finds one of the type's versions.
func (b BlockType) Version(number int) (BlockVersion, bool) {
	return Find(b.Versions, func(v BlockVersion) bool { return v.Version == number })
}
