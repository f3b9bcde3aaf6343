package app_test

import "github.com/pilcrow-cms/pilcrow/shared/contracts"

func aiRoutes() map[string]access {
	const entry = "/api/ai/content/{collection}/{entry}"
	suggestion := func(body string) access {
		return access{least: contracts.Contributor, scope: contracts.ScopeContentWrite, body: body, answers: "NOT_CONFIGURED"}
	}
	return map[string]access{
		"GET /api/ai":                         {least: contracts.Contributor, scope: contracts.ScopeContentWrite},
		"POST /api/ai/rewrite":                suggestion(`{"text":"Some words"}`),
		"POST " + entry + "/summary":          suggestion(""),
		"POST " + entry + "/translation":      suggestion(`{"locale":"de"}`),
		"POST /api/ai/media/{media}/alt-text": suggestion(""),

		"POST /api/plugin-bundles/{bundle}/ai-review": {least: owner, scope: contracts.ScopeAdmin, answers: "NOT_CONFIGURED"},
	}
}
