package app_test

import (
	"context"
	"fmt"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func pluginRoutes() map[string]access {
	const aPlugin, aBundle = "/api/admin/plugins/{plugin}", "/api/plugin-bundles/{bundle}"
	admin, forOwners := access{least: contracts.Admin, scope: contracts.ScopeAdmin}, access{least: owner, scope: contracts.ScopeAdmin}
	table := map[string]access{
		"GET /api/admin/plugins":         admin,
		"GET " + aPlugin:                 admin,
		"POST " + aPlugin + "/enable":    admin,
		"POST " + aPlugin + "/disable":   admin,
		"POST " + aPlugin + "/uninstall": admin,
		"GET " + aPlugin + "/settings":   admin,
		"PUT " + aPlugin + "/settings":   {least: admin.least, scope: admin.scope, body: `{"values":{"note":"Changed"}}`},
		"GET /api/admin/plugin-views":    {least: contracts.Contributor, scope: admin.scope},
		"GET /api/public/metadata":       {query: "path=/{collection}/same"},

		"GET /api/plugin-bundles":      forOwners,
		"POST /api/plugin-bundles":     {least: owner, scope: admin.scope, body: apitest.Form("plugin.tgz", "no archive"), answers: "INVALID_PLUGIN"},
		"POST " + aBundle + "/install": forOwners,
		"POST " + aBundle + "/revoke":  {least: owner, scope: admin.scope, answers: "CONFLICT"}, // it is not installed
		"DELETE " + aBundle:            forOwners,
	}
	for _, method := range pluginhost.Methods() {
		table[method+" /api/plugins/{plugin}/{route}"] = admin
	}
	return table
}

func furnishPlugins(s *apitest.Server, admin apitest.Client, word string, in things) {
	admin.Enable("notepad")
	admin.OK("PUT /api/admin/plugins/notepad/settings", `{"values":{"note":%q}}`, word)
	in["{plugin}"], in["{route}"], in["{bundle}"] = "notepad", "note/text", contracts.NewID()
	// Stored directly, since a review takes a process.
	version, now := "1.0.0-b"+in["{bundle}"], contracts.TimeOf(s.Now())
	_ = s.Bundles.InInstance(context.Background(), func(ctx context.Context) error { // else the routes do not find it
		return s.Bundles.Store.Save(ctx, contracts.Bundle{
			ID: in["{bundle}"], PluginID: "spare", Version: version, Tier: "scanned", Status: contracts.BundleReviewed, Findings: "[]",
			Definition: fmt.Sprintf(`{"manifest":{"id":"spare","version":%q}}`, version), CreatedAt: now, UpdatedAt: now,
		})
	})
}
