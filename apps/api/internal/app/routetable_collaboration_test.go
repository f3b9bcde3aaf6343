package app_test

import "github.com/pilcrow-cms/pilcrow/shared/contracts"

func collaborationRoutes() map[string]access {
	const entry = "/api/collaboration/{collection}/{entry}"
	return map[string]access{
		"POST " + entry + "/token": {least: contracts.Editor, scope: contracts.ScopeContentWrite},
		"PUT " + entry:             {least: contracts.Editor, scope: contracts.ScopeContentWrite, body: `{"room":"gone","seen":0,"fields":[],"patch":{}}`, answers: "CONFLICT"},
		"GET /api/collaboration":   {answers: "INVALID_TOKEN"},
	}
}
