// Package schemafile keeps a site's schema in a file: it writes one, and makes a site match one.
package schemafile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/schema"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const maxBytes = 32 << 20

// Service works through the schema service, so a file meets the same rules as a request.
type Service struct {
	contracts.Kernel
	Schema *schema.Service
}

// What a file need not say, and means by not saying it.
const (
	collectionDefaults = `{"label":"","labelSingular":null,"description":null,"icon":null,"group":null,"sortOrder":null,"supports":["drafts","revisions"],"urlPattern":null,
		"routable":true,"delivery":"public","hidden":false,"searchOff":false,"editLocking":true,"review":null,"titleField":null,"dateField":null,"admin":null,
		"commentsEnabled":false,"commentsModeration":"first_time","commentsClosedAfterDays":90,"commentsAutoApproveUsers":true}`
	fieldDefaults = `{"label":"","type":"","required":false,"unique":false,"indexed":false,"searchable":false,"private":false,"translatable":true,
		"defaultValue":null,"validation":null,"widget":null,"options":null}`
	relationDefaults  = `{"parentLabelSingular":null,"childLabelSingular":null,"maxChildrenPerParent":null,"maxParentsPerChild":null}`
	blockTypeDefaults = `{"description":null,"icon":null,"category":null,"currentVersion":1}`
)

type file struct {
	Schema      string            `json:"$schema,omitempty"`
	Version     json.RawMessage   `json:"version"`
	Collections []json.RawMessage `json:"collections"`
	Relations   []json.RawMessage `json:"relations,omitempty"`
	BlockTypes  []json.RawMessage `json:"blockTypes,omitempty"`
}

type named struct {
	Slug        string `json:"slug"`
	RenamedFrom string `json:"renamedFrom"`
}

type collection struct {
	named
	patch     schema.CollectionPatch
	searchOff bool
	fields    []field
}

type field struct {
	named
	patch schema.FieldPatch
}

type blockType struct {
	Slug string `json:"slug"`
	schema.BlockTypeLabels
	CurrentVersion int                      `json:"currentVersion"`
	Versions       []contracts.BlockVersion `json:"versions"`
}

// wanted is a file, read.
type wanted struct {
	collections []collection
	relations   []schema.NewRelation
	blockTypes  []blockType
}

// decode refuses a key that it does not know: a misspelt renamedFrom would otherwise delete a field.
func decode(place string, target any, texts ...[]byte) error {
	for _, text := range texts {
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(target); err != nil {
			return contracts.ValidationError.Errorf("%s: %s", place, strings.NewReplacer("json: ", "", "unknown field", "unknown key", "Go struct field", "the key").Replace(err.Error()))
		}
	}
	return nil
}

func parse(source io.Reader) (w wanted, err error) {
	var whole file
	text, err := intake.ReadJSON(source, "schema file", maxBytes)
	if err == nil {
		err = decode("the file", &whole, text)
	}
	if err != nil || strings.Trim(string(whole.Version), `"`) != "1" || whole.Collections == nil {
		return w, cmp.Or[error](err, contracts.ValidationError.Errorf(`A schema file is one JSON object with "version": "1" and a list of "collections".`))
	}
	w.collections, w.relations, w.blockTypes = make([]collection, len(whole.Collections)), make([]schema.NewRelation, len(whole.Relations)), make([]blockType, len(whole.BlockTypes))
	for i, text := range whole.Collections {
		err = cmp.Or(err, w.collections[i].parse(text))
	}
	for i, text := range whole.Relations {
		err = cmp.Or(err, decode(fmt.Sprint("relations.", i), &w.relations[i], []byte(relationDefaults), text))
	}
	for i, text := range whole.BlockTypes {
		err = cmp.Or(err, decode(fmt.Sprint("blockTypes.", i), &w.blockTypes[i], []byte(blockTypeDefaults), text))
	}
	return w, cmp.Or(err, checkNames("collection", contracts.Map(w.collections, func(c collection) named { return c.named })))
}

func (c *collection) parse(text []byte) error {
	var said struct {
		schema.CollectionPatch
		RenamedFrom string            `json:"renamedFrom"`
		SearchOff   bool              `json:"searchOff"`
		Fields      []json.RawMessage `json:"fields"`
	}
	slug := gjson.GetBytes(text, "slug").Str
	err := decode("the collection "+contracts.Excerpt(slug), &said, []byte(collectionDefaults), text)
	*c, said.Slug = collection{named{slug, said.RenamedFrom}, said.CollectionPatch, said.SearchOff, nil}, nil
	for _, text := range said.Fields {
		var f struct {
			schema.FieldPatch
			RenamedFrom string `json:"renamedFrom"`
		}
		name := gjson.GetBytes(text, "slug").Str
		place := "the field " + contracts.Excerpt(slug+"."+name)
		err = cmp.Or(err, decode(place, &f, []byte(fieldDefaults), text), decode(place, new(contracts.Validation), []byte(cmp.Or(gjson.GetBytes(text, "validation").Raw, "null"))))
		f.SortOrder = nil // the file's order is the fields'
		c.fields = append(c.fields, field{named{name, f.RenamedFrom}, f.FieldPatch})
	}
	return cmp.Or(err, checkNames("field of "+contracts.Excerpt(slug), contracts.Map(c.fields, func(f field) named { return f.named })))
}

func checkNames(kind string, all []named) error {
	seen, from := map[string]bool{"": true}, map[string]string{}
	for _, each := range all {
		// Nothing would tell a swap that is done from one that is not.
		for old, steps := each.RenamedFrom, 0; old != "" && steps <= len(from); old, steps = from[old], steps+1 {
			if old == each.Slug {
				return contracts.ValidationError.Errorf("The renames that lead to %q go in a circle. Apply one to a spare slug first.", contracts.Excerpt(each.Slug))
			}
		}
		from[each.Slug] = each.RenamedFrom
		if seen[each.Slug] {
			return contracts.ValidationError.Errorf("Each %s needs a slug of its own, and %q is missing or there twice.", kind, contracts.Excerpt(each.Slug))
		}
		seen[each.Slug] = true
	}
	return nil
}

// brief is a thing's JSON without its defaults, and without what belongs to one site alone.
func brief(thing any, defaults string, without ...string) json.RawMessage {
	text, _ := contracts.EncodeJSON(thing) // it was stored as JSON
	var kept []string
	gjson.ParseBytes(text).ForEach(func(key, value gjson.Result) bool {
		if value.Raw != gjson.Get(defaults, key.Str).Raw && !slices.Contains(append(without, "id", "createdAt", "updatedAt", "source"), key.Str) {
			kept = append(kept, key.Raw+":"+value.Raw)
		}
		return true
	})
	return json.RawMessage("{" + strings.Join(kept, ",") + "}")
}

func briefCollection(c contracts.Collection) json.RawMessage {
	if c.HasSEO == c.Has(contracts.FeatureSEO) {
		return brief(c, collectionDefaults, "fields", "hasSeo")
	}
	return brief(c, collectionDefaults, "fields")
}

func briefField(f contracts.Field) json.RawMessage {
	if rules := f.Rules(); f.Validation != nil {
		// The server keeps the first, and the relation says the others.
		rules.RetiredTypes, rules.TargetCollection, rules.Multiple = nil, "", nil
		f.Validation = &rules
	}
	return bytes.Replace(brief(f, fieldDefaults, "collectionId", "columnType", "sortOrder"), []byte(`,"validation":{}`), nil, 1)
}

func briefRelation(r schema.RelationItem) json.RawMessage {
	return brief(r, relationDefaults, "boundFields", "linkCount")
}

func briefBlockType(b contracts.BlockType) json.RawMessage {
	return brief(struct {
		contracts.BlockType
		Versions []json.RawMessage `json:"versions"`
	}{b, contracts.Map(b.Versions, func(v contracts.BlockVersion) json.RawMessage { return brief(v, "", "fingerprint", "active") })}, blockTypeDefaults)
}

// Pull returns a site's schema as a file. The same schema always gives the same bytes.
func (s *Service) Pull(ctx context.Context, who contracts.Actor) ([]byte, error) {
	collections, collectionsErr := s.Schema.Collections(ctx, who)
	relations, relationsErr := s.Schema.Relations(ctx, who, "")
	blockTypes, err := s.Schema.BlockTypes(ctx, who)
	if err := cmp.Or(collectionsErr, relationsErr, err); err != nil {
		return nil, err
	}
	whole := file{Version: []byte(`"1"`), Relations: contracts.Map(relations, briefRelation), BlockTypes: contracts.Map(blockTypes, briefBlockType)}
	whole.Collections = contracts.Map(collections, func(c contracts.Collection) json.RawMessage {
		fields, _ := contracts.EncodeJSON(contracts.Map(c.Fields, briefField)) // each is JSON
		return slices.Concat(bytes.TrimSuffix(briefCollection(c), []byte("}")), []byte(`,"fields":`), fields, []byte("}"))
	})
	for _, list := range [][]json.RawMessage{whole.Relations, whole.BlockTypes} {
		slices.SortFunc(list, func(a, b json.RawMessage) int { return bytes.Compare(a, b) })
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err = encoder.Encode(whole)
	return text.Bytes(), err
}
