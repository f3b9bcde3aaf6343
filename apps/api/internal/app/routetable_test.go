package app_test

import (
	"maps"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	anybody contracts.Role = 0
	owner   contracts.Role = 100
)

// access is who may use a route, and a request that works for them.
type access struct {
	least       contracts.Role
	scope       contracts.Scope
	query, body string
	// ownAccount is for a route that takes a session and no token.
	ownAccount bool
	// answers is the code of a request that gets through, but cannot succeed without a story behind it.
	answers string
	// status is what a stranger gets from a route outside the envelope.
	status int
	// aim points a placeholder at another thing, such as an entry in the trash.
	aim map[string]string
}

// routeTable must name every route. The tenancy test fails for one that it does not.
func routeTable() map[string]access {
	const (
		entries    = "/api/content/{collection}"
		entry      = entries + "/{entry}"
		collection = "/api/schema/collections/{collection}"

		read, write = contracts.ScopeContentRead, contracts.ScopeContentWrite
		all         = contracts.ScopeAdmin
	)
	inTrash := map[string]string{"{entry}": "{trashed}"}
	table := map[string]access{
		"GET /readyz":                                  {},
		"GET /healthz":                                 {},
		"GET /api/capabilities":                        {},
		"GET /api/site":                                {},
		"GET /api/public/content/{collection}":         {},
		"GET /api/public/content/{collection}/{entry}": {},

		"GET " + entries:                   {least: contracts.Subscriber, scope: read},
		"GET " + entry:                     {least: contracts.Subscriber, scope: read},
		"GET " + entry + "/translations":   {least: contracts.Subscriber, scope: read},
		"GET /api/entries":                 {least: contracts.Contributor, scope: read},
		"GET " + entries + "/trash":        {least: contracts.Contributor, scope: read},
		"GET " + entries + "/authors":      {least: contracts.Contributor, scope: read},
		"GET " + entry + "/compare":        {least: contracts.Contributor, scope: read},
		"GET " + entry + "/revisions":      {least: contracts.Contributor, scope: read},
		"GET " + entry + "/lock":           {least: contracts.Contributor, scope: read},
		"GET /api/revisions/{revision}":    {least: contracts.Contributor, scope: read},
		"POST " + entries:                  {least: contracts.Contributor, scope: write, body: `{"data":{"title":"New"}}`},
		"POST " + entry + "/duplicate":     {least: contracts.Contributor, scope: write},
		"DELETE " + entry + "/lock":        {least: contracts.Contributor, scope: write},
		"POST " + entry + "/lock":          {least: contracts.Editor, scope: write},
		"PUT " + entry:                     {least: contracts.Editor, scope: write, body: `{"data":{"title":"Edited"}}`},
		"DELETE " + entry:                  {least: contracts.Editor, scope: write},
		"POST " + entry + "/publish":       {least: contracts.Editor, scope: write},
		"POST " + entry + "/unpublish":     {least: contracts.Editor, scope: write},
		"POST " + entry + "/discard-draft": {least: contracts.Editor, scope: write},
		"POST " + entry + "/schedule":      {least: contracts.Editor, scope: write, body: `{"scheduledAt":"2095-01-01T00:00:00Z"}`},
		"DELETE " + entry + "/schedule":    {least: contracts.Editor, scope: write},
		"POST " + entry + "/restore":       {least: contracts.Editor, scope: write, aim: inTrash},
		"DELETE " + entry + "/permanent":   {least: contracts.Admin, scope: write, aim: inTrash},

		"POST /api/revisions/{revision}/restore": {least: contracts.Editor, scope: write},

		"GET /api/manifest":                     {least: contracts.Contributor, scope: all},
		"GET /api/schema":                       {least: contracts.Editor, scope: contracts.ScopeSchemaRead},
		"GET /api/schema/collections":           {least: contracts.Editor, scope: contracts.ScopeSchemaRead},
		"GET " + collection:                     {least: contracts.Editor, scope: contracts.ScopeSchemaRead},
		"GET " + collection + "/fields":         {least: contracts.Editor, scope: contracts.ScopeSchemaRead},
		"GET " + collection + "/fields/{field}": {least: contracts.Editor, scope: contracts.ScopeSchemaRead},

		"POST /api/sample-content":                 {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, answers: "VALIDATION_ERROR"}, // its posts are not ours
		"POST /api/schema/collections":             {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, body: `{"slug":"fresh","label":"Fresh"}`},
		"POST /api/schema/collections/reorder":     {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, body: `{"slugs":["{collection}"]}`},
		"PUT " + collection:                        {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, body: `{"label":"Renamed"}`},
		"DELETE " + collection:                     {least: contracts.Admin, scope: contracts.ScopeSchemaWrite},
		"POST " + collection + "/fields":           {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, body: `{"slug":"more","label":"More","type":"text"}`},
		"POST " + collection + "/fields/reorder":   {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, body: `{"fieldSlugs":["{field}"]}`},
		"PUT " + collection + "/fields/{field}":    {least: contracts.Admin, scope: contracts.ScopeSchemaWrite, body: `{"label":"Renamed"}`},
		"DELETE " + collection + "/fields/{field}": {least: contracts.Admin, scope: contracts.ScopeSchemaWrite},

		"GET /api/settings":          {least: contracts.Editor, scope: contracts.ScopeSettingsRead},
		"POST /api/settings":         {least: contracts.Admin, scope: contracts.ScopeSettingsManage, body: `{"tagline":"Changed"}`},
		"GET /api/auth/me":           {least: contracts.Subscriber, scope: all},
		"GET /api/audit":             {least: contracts.Admin, scope: all},
		"GET /api/tokens":            {least: contracts.Admin, scope: all},
		"POST /api/tokens":           {least: contracts.Admin, scope: all, body: `{"name":"CI","scopes":["content:read"]}`},
		"DELETE /api/tokens/{token}": {least: contracts.Admin, scope: all},

		"GET /api/schema/orphans":           {least: owner, scope: all},
		"GET /api/failed-jobs":              {least: contracts.Admin, scope: all},
		"POST /api/failed-jobs/{job}/retry": {least: contracts.Admin, scope: all},
		"DELETE /api/failed-jobs/{job}":     {least: contracts.Admin, scope: all},

		"GET /api/sites/{site}/usage": {least: owner, scope: all},
		"GET /api/sites":              {least: owner, scope: all},
		"POST /api/sites":             {least: owner, scope: all, body: `{"slug":"fresh"}`},
		"GET /api/sites/{site}":       {least: owner, scope: all},
		"PUT /api/sites/{site}":       {least: owner, scope: all, body: `{"name":"Renamed"}`},
		"DELETE /api/sites/{site}":    {least: owner, scope: all},
	}
	maps.Copy(table, peopleRoutes())
	maps.Copy(table, deliveryRoutes())
	maps.Copy(table, mediaRoutes())
	maps.Copy(table, structureRoutes())
	maps.Copy(table, transferRoutes())
	maps.Copy(table, pluginRoutes())
	maps.Copy(table, teamworkRoutes())
	maps.Copy(table, collaborationRoutes())
	maps.Copy(table, agentRoutes())
	maps.Copy(table, aiRoutes())
	return table
}
