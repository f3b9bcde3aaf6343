package e2e

import (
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
