package app_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// apiDocument is as much of OpenAPI as says what a route takes.
type apiDocument struct {
	Paths map[string]map[string]struct {
		Parameters []struct {
			Name, In string
			Schema   shape
		}
		RequestBody struct {
			Content map[string]struct{ Schema shape }
		}
	}
	Components struct{ Schemas map[string]shape }
}

type shape struct {
	Ref        string `json:"$ref"`
	Type       any
	Enum       []json.RawMessage
	Required   []string
	Properties map[string]shape
	Items      *shape
}

// kind is the type that is not null, and empty for a value that may be anything.
func (s shape) kind() string {
	if several, ok := s.Type.([]any); ok {
		return several[0].(string)
	}
	kind, _ := s.Type.(string)
	return kind
}

// mutation changes one thing in a request.
type mutation struct {
	name  string
	apply func(*draft)
}

var namesATime = regexp.MustCompile(`(?i:date|time|expires|^from$|^to$)|At$`)

func (doc apiDocument) mutationsOf(e example) (mutations []mutation) {
	seen := map[string]bool{}
	vary := func(where string, values []string, set func(d *draft, value string)) {
		for _, value := range values {
			if !seen[where+value] {
				mutations = append(mutations, mutation{fmt.Sprintf("%s = %.40q", where, value), func(d *draft) { set(d, value) }})
			}
			seen[where+value] = true
		}
	}
	varyQuery := func(name, kind string) {
		vary("query "+name, textsFor(name, kind), func(d *draft, value string) { d.query.Set(name, value) })
	}
	varyHeader := func(name string) {
		vary("header "+name, edgeHeaders, func(d *draft, value string) { d.headers[name] = value })
	}
	if e.headers {
		for _, name := range commonHeaders {
			varyHeader(name)
		}
		return mutations
	}

	method, route, _ := strings.Cut(e.route, " ")
	operation := doc.Paths[route][strings.ToLower(method)]
	for _, p := range operation.Parameters {
		switch {
		case p.In == "path":
			vary("path "+p.Name, slices.Concat(edgeNames, []string{"2147483648"}), func(d *draft, value string) { d.path["{"+p.Name+"}"] = value })
		case p.In == "header":
			varyHeader(p.Name)
		case p.Schema.kind() == "object":
			vary("key of query "+p.Name, slices.Concat(edgeNames, []string{"title][", "title][eq][eq"}), func(d *draft, key string) { d.query.Set(p.Name+"["+key+"]", "x") })
		default:
			varyQuery(p.Name, p.Schema.kind())
		}
	}
	query, _ := url.ParseQuery(e.query)
	for _, name := range namesIn(e.query) {
		varyQuery(name, "")
		if inside := gjson.Parse(query.Get(name)); inside.IsObject() {
			doc.walk(shape{}, inside, nil, func(at []step, kind string) {
				vary("query "+name+" "+pathOf(at), jsonFor(pathOf(at), kind), func(d *draft, value string) {
					d.query.Set(name, string(put([]byte(d.query.Get(name)), at, []byte(value))))
				})
			})
		}
	}

	content := operation.RequestBody.Content
	if e.body != "" || len(content) > 0 {
		vary("body", edgeBodies, func(d *draft, value string) { d.body = value })
	}
	switch {
	case isMultipart(e.body):
		opening, _, _ := strings.Cut(e.body, "\r\n")
		for _, name := range slices.Sorted(maps.Keys(content["multipart/form-data"].Schema.Properties)) {
			vary("part "+name, slices.Concat(edgeNames, edgeWhole), func(d *draft, value string) {
				d.body = fmt.Sprintf("%s\r\nContent-Disposition: form-data; name=%q\r\n\r\n%s\r\n%s", opening, name, value, d.body)
			})
		}
		vary("file name", edgeNames, func(d *draft, value string) {
			d.body = strings.Replace(d.body, `filename="`, `filename*=UTF-8''`+url.PathEscape(value)+path.Ext(fileName.FindString(d.body))+`; was="`, 1)
		})
		vary("cut", []string{"short"}, func(d *draft, _ string) { d.body = d.body[:len(d.body)-len(opening)-8] })
	case isForm(e.body):
		for _, name := range namesIn(e.body) {
			vary("field "+name, edgeNames, func(d *draft, value string) {
				form, _ := url.ParseQuery(d.body)
				form.Set(name, value)
				d.body = form.Encode()
			})
		}
	default:
		doc.walk(content["application/json"].Schema, gjson.Parse(e.body), nil, func(at []step, kind string) {
			vary("body "+pathOf(at), jsonFor(pathOf(at), kind), func(d *draft, value string) {
				d.body = d.in.fill(string(put([]byte(d.body), at, []byte(value))))
			})
		})
	}
	return mutations
}

func pathOf(at []step) string {
	var keys []string
	for _, step := range at {
		keys = append(keys, step.key)
	}
	return strings.Join(keys, ".")
}

var fileName = regexp.MustCompile(`filename="[^"]*`)

func namesIn(query string) []string {
	values, _ := url.ParseQuery(query)
	return slices.Sorted(maps.Keys(values))
}

// textsFor gives a parameter's values. One that only an example names gets them all.
func textsFor(name, kind string) []string {
	switch {
	case kind == "boolean":
		return []string{"", "true", "false", "x"}
	case kind == "integer":
		return append([]string{"", "x"}, edgeWhole...)
	case name == "locale" || name == "site" || name == "cursor":
		return edgeNames
	case kind == "" || namesATime.MatchString(name):
		return slices.Concat(edgeNames, edgeLists, edgeTimes, edgeWhole)
	}
	return slices.Concat(edgeNames, edgeLists)
}

func jsonFor(name, kind string) []string {
	values := map[string][]string{
		"string": edgeStrings, "integer": edgeWhole, "number": edgeWhole, "boolean": {"false"}, "array": edgeArrays, "object": edgeObjects,
		"": slices.Concat(edgeStrings, edgeWhole, edgeArrays, edgeObjects),
	}[kind]
	if namesATime.MatchString(name) {
		values = slices.Concat(values, quoted(edgeTimes...))
	}
	return slices.Concat(wrongTypes, values)
}

// walk visits each place in a body that the schema or the example has.
func (doc apiDocument) walk(schema shape, example gjson.Result, at []step, visit func(at []step, kind string)) {
	if schema = doc.resolve(schema); len(at) > 7 { // a schema may hold itself
		return
	}
	if len(at) > 0 {
		visit(at, cmp.Or(schema.kind(), kindOf(example)))
	}
	inside := map[string]shape{}
	if example.IsObject() {
		for key := range example.Map() {
			inside[key] = shape{}
		}
	}
	maps.Copy(inside, schema.Properties)
	if schema.Items != nil || example.Get("0").Exists() {
		inside["0"] = *cmp.Or(schema.Items, &shape{})
	}
	for _, key := range slices.Sorted(maps.Keys(inside)) {
		doc.walk(inside[key], example.Get(gjson.Escape(key)), append(slices.Clone(at), step{key, doc.least(schema, "")}), visit)
	}
}

func kindOf(value gjson.Result) string {
	if value.IsArray() {
		return "array"
	}
	return map[gjson.Type]string{gjson.String: "string", gjson.Number: "number", gjson.True: "boolean", gjson.False: "boolean", gjson.JSON: "object"}[value.Type]
}

func (doc apiDocument) resolve(schema shape) shape {
	if schema.Ref != "" {
		return doc.Components.Schemas[path.Base(schema.Ref)]
	}
	return schema
}

// least makes a value with only what is required, using the site's things where its name says which.
func (doc apiDocument) least(schema shape, name string) json.RawMessage {
	switch schema = doc.resolve(schema); {
	case len(schema.Enum) > 0:
		return schema.Enum[0]
	case schema.kind() == "object":
		members := map[string]json.RawMessage{}
		for _, name := range schema.Required {
			members[name] = doc.least(schema.Properties[name], name)
		}
		return marshal(members)
	case schema.kind() == "string":
		return marshal(cmp.Or(map[string]string{"type": "string", "collection": "{collection}", "bylineId": "{byline}", "mediaId": "{media}"}[name], "some"))
	}
	return []byte(cmp.Or(map[string]string{"array": "[]", "integer": "1", "number": "1", "boolean": "true"}[schema.kind()], "{}"))
}
