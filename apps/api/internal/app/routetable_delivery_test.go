package app_test

import "github.com/pilcrow-cms/pilcrow/shared/contracts"

func deliveryRoutes() map[string]access {
	const webhook = "/api/webhooks/{webhook}"
	admin := access{least: contracts.Admin, scope: contracts.ScopeAdmin}
	return map[string]access{
		"GET /api/public/feeds/{feed}": {status: 200},
		"GET /api/public/sitemap.xml":  {status: 200},
		"GET /api/public/robots.txt":   {status: 200},
		// A stream that gets through never ends. Its own tests try two sites.
		"GET /api/public/changes": {query: "lastEventId=none", answers: "VALIDATION_ERROR"},

		"GET /api/webhooks":              admin,
		"GET /api/webhooks/events":       admin,
		"POST /api/webhooks":             {least: admin.least, scope: admin.scope, body: `{"url":"https://hooks.example/","events":["comment.deleted"]}`},
		"GET " + webhook:                 admin,
		"PUT " + webhook:                 {least: admin.least, scope: admin.scope, body: `{"name":"Renamed"}`},
		"DELETE " + webhook:              admin,
		"POST " + webhook + "/test":      admin,
		"GET " + webhook + "/deliveries": admin,
		"POST " + webhook + "/deliveries/{delivery}/redeliver": admin,
	}
}
