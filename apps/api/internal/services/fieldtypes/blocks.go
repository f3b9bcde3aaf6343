package fieldtypes

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// blocksType is a list of rows, each of one version of one of the site's block types.
func blocksType() Type {
	return Type{Name: "blocks", Storage: contracts.StoreJSON, Kind: "blocks", TypeScript: blocksTypeScript, parse: parseBlocks, subFields: blockSubFields}
}

func parseBlocks(v value) json.RawMessage {
	var blocks []string
	keys := map[string]bool{}
	for _, item := range v.items() {
		block, ok := decode[contracts.Data](item, "an object")
		if !ok {
			continue
		}
		key := cmp.Or(block.Text("_key"), contracts.NewID())
		if keys[key] {
			item.child("_key", nil).refuse(contracts.IssueNotUnique, "is that of an earlier block")
		}
		keys[key] = true
		if version, ok := versionOf(item, block); ok {
			blocks = append(blocks, string(parseBlock(item, block, key, version)))
		}
	}
	v.raw = json.RawMessage("[" + strings.Join(blocks, ",") + "]")
	return v.asGiven()
}

func versionOf(item value, block contracts.Data) (version contracts.BlockVersion, ok bool) {
	name := block.Text("_type")
	blockType, known := item.rules.BlockTypes[name]
	switch at := item.child("_type", nil); {
	case name == "":
		at.refuse(contracts.IssueRequired, "is required, and must be a string")
	case !known:
		at.refuse(contracts.IssueUnknownBlock, "%q is not a block type of this site", contracts.Excerpt(name))
	case !slices.Contains(item.rules.AllowedTypes, name) && !slices.Contains(item.rules.RetiredTypes, name):
		at.refuse(contracts.IssueInvalidValue, "must be one of: %s", strings.Join(item.rules.AllowedTypes, ", "))
	default:
		number := blockType.CurrentVersion
		if !contracts.NoValue(block["_version"]) && json.Unmarshal(block["_version"], &number) != nil {
			number = 0
		}
		if version, ok = blockType.Version(number); !ok {
			item.child("_version", nil).refuse(contracts.IssueInvalidValue, "must be a version of %s", name)
		}
	}
	return version, ok
}

// parseBlock keeps the order of the keys that were given.
func parseBlock(item value, block contracts.Data, key string, version contracts.BlockVersion) json.RawMessage {
	parsed := item.raw
	set := func(name string, to json.RawMessage) {
		if delete(block, name); to != nil {
			parsed, _ = sjson.SetRawBytes(parsed, name, to) // names are slugs
		}
	}
	for _, field := range version.Fields {
		given, has := block[field.Slug]
		if !has {
			given = field.DefaultValue
		}
		set(field.Slug, Parse(field.AsField(), item.path+"."+field.Slug, given, item.issues))
	}
	set("_type", nil)
	set("_key", contracts.JSONString(key))
	set("_version", fmt.Append(nil, version.Version))
	for _, unknown := range slices.Sorted(maps.Keys(block)) {
		item.child(contracts.Excerpt(unknown), nil).refuse(contracts.IssueUnknownField, "is not a field of this version of the block type")
	}
	return parsed
}

func blockSubFields(rules contracts.Validation, block json.RawMessage) map[string]contracts.FieldOptions {
	blockType := rules.BlockTypes[gjson.GetBytes(block, "_type").Str]
	// A block that is yet to be checked may name no version.
	version, _ := blockType.Version(cmp.Or(int(gjson.GetBytes(block, "_version").Int()), blockType.CurrentVersion))
	fields := make(map[string]contracts.FieldOptions, len(version.Fields))
	for _, field := range version.Fields {
		fields[field.Slug] = field.AsField()
	}
	return fields
}

func blocksTypeScript(rules contracts.Validation) string {
	var shapes []string
	for _, name := range slices.Concat(rules.AllowedTypes, rules.RetiredTypes) {
		for _, version := range rules.BlockTypes[name].Versions {
			properties := contracts.Map(version.Fields, func(f contracts.BlockField) string { return "; " + subProperty(f.Slug, f.AsField()) })
			shapes = append(shapes, fmt.Sprintf("{ _type: %q; _key: string; _version: %d%s }", name, version.Version, strings.Join(properties, "")))
		}
	}
	return "Array<" + cmp.Or(strings.Join(shapes, " | "), "never") + ">"
}
