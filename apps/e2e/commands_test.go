package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
)

func TestOneAccountJoinsTwoSitesWithTwoRoles(t *testing.T) {
	onBoth(t, func(t *testing.T, in *installation) {
		server := in.start()
		site := gjson.Parse(in.run("site", "create", "acme", "--host", "acme.example", "--json"))
		in.run("user", "create", " Writer@Example.com", "--role", "author")
		in.run("user", "create", "writer@example.com", "--site", "acme", "--role", "editor")

		here := server.call(in.run("token", "create", "WRITER@example.com"), "GET /api/auth/me", "")
		there := server.call(in.run("token", "create", "writer@example.com", "--site", "acme"), "GET /api/auth/me", "")
		if here.Get("id").Str != there.Get("id").Str || here.Get("role").Int() != 30 || there.Get("role").Int() != 40 || there.Get("siteId").Str != site.Get("id").Str {
			t.Errorf("got %s\nand %s", here, there)
		}
		narrow := in.run("token", "create", "writer@example.com", "--scope", "content:read,schema:read", "--scope", "content:write", "--json")
		if scopes := gjson.Get(narrow, "info.scopes").Raw; scopes != `["content:read","schema:read","content:write"]` {
			t.Errorf("the scopes are %s", scopes)
		}
	})
}

func TestAFailingCommandSaysWhyAndExitsWithOne(t *testing.T) {
	t.Parallel()
	in := install(t)
	in.run("user", "create", "admin@example.com")
	for command, cause := range map[string]string{
		"site create default":                             "taken by another site",
		"site create":                                     "usage: pilcrow site create SLUG",
		"site destroy x":                                  "unknown command",
		"user create admin@example.com":                   "already a member",
		"user create nobody":                              "must be an email address",
		"user create a@example.com --role king":           "role must be",
		"user create a@example.com --site nowhere":        `no site "nowhere"`,
		"user create a@example.com --site nowhere --json": `"code":"SITE_NOT_FOUND"`,
		"token create a@example.com":                      "pilcrow user create a@example.com",
		"token create admin@example.com --scope all":      "must be one of",
		"import missing.json":                             "missing.json",
		"serve --log loud":                                "PILCROW_LOG",
	} {
		in.mustFail(command, cause)
	}
}

func TestTypesDeclaresWhatReadersGet(t *testing.T) {
	in := install(t)
	seed := filepath.Join(in.dir, "seed.json")
	err := os.WriteFile(seed, []byte(`{"version":"1","collections":[{"slug":"inner","label":"Inner","delivery":"none","fields":[]},{"slug":"posts","label":"Posts","fields":[
		{"slug":"note","label":"Note","type":"string","private":true},{"slug":"cover","label":"Cover","type":"file","required":true},
		{"slug":"rows","label":"Rows","type":"repeater","validation":{"subFields":[{"slug":"n","label":"N","type":"integer"}]}},
		{"slug":"next","label":"Next","type":"reference","validation":{"targetCollection":"posts"}}]}]}`), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	in.run("import", seed)
	types := in.run("types")
	for part, wanted := range map[string]bool{"inner": false, "note": false, "cover?: {": true, "{ n?: number | null }": true, `next?: { referenceTo: "posts"; multiple: false };`: true} {
		if strings.Contains(types, part) != wanted {
			t.Errorf("%s should be there (%t) in\n%s", part, wanted, types)
		}
	}
	in.mustFail("types --site nowhere", "nowhere")
}

func TestACommandThatOnlyReadsMakesNoDatabase(t *testing.T) {
	t.Parallel()
	in := install(t)
	for _, command := range []string{"types", "schema pull schema.json", "export site.zip", "backup all.zip"} {
		in.mustFail(command, "there is no database in "+in.data)
	}
	if left, _ := os.ReadDir(in.dir); len(left) > 0 {
		t.Errorf("they left %v", left)
	}
}
