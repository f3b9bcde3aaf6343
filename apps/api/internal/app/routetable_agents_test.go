package app_test

import (
	"encoding/base64"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func agentRoutes() map[string]access {
	return map[string]access{
		// toolTable has what a token gets there.
		"POST /api/mcp": {answers: "NOT_AUTHENTICATED"},

		"GET /.well-known/oauth-protected-resource":         {status: 200},
		"GET /.well-known/oauth-protected-resource/api/mcp": {status: 200},
		"GET /.well-known/oauth-authorization-server":       {status: 200},
		"POST /api/oauth/register":                          {status: 201, body: `{"redirect_uris":["https://app.example/back"]}`},
		"POST /api/oauth/token":                             {status: 400},
		"GET /auth/authorize":                               {status: 303},
		"POST /auth/authorize":                              {status: 303},
	}
}

// toolTable must name every MCP tool, with who may call it and arguments that work for them.
func toolTable() map[string]access {
	in := func(scope contracts.Scope) func(contracts.Role, string) access {
		return func(least contracts.Role, arguments string) access {
			return access{least: least, scope: scope, body: "{" + arguments + "}"}
		}
	}
	const (
		subscriber, contributor, editor, admin = contracts.Subscriber, contracts.Contributor, contracts.Editor, contracts.Admin

		collection = `"collection":"{collection}"`
		entry      = collection + `,"id":"{entry}"`
		guarded    = entry + `,"_rev":"{rev}"`
		trashed    = collection + `,"id":"{trashed}"`
		field      = collection + `,"fieldSlug":"{field}"`
		blockType  = `"slug":"{blockType}","expectedFingerprint":"{fingerprint}"`
		release    = `"releaseId":"{release}"`
		term       = `"taxonomy":"{taxonomy}","termSlug":"{term}"`
	)
	read, write, all := in(contracts.ScopeContentRead), in(contracts.ScopeContentWrite), in(contracts.ScopeAdmin)
	readSchema, writeSchema := in(contracts.ScopeSchemaRead), in(contracts.ScopeSchemaWrite)
	readMedia, writeMedia := in(contracts.ScopeMediaRead), in(contracts.ScopeMediaWrite)
	classify, navigate := in(contracts.ScopeTaxonomies), in(contracts.ScopeMenus)
	return map[string]access{
		"content_list":           read(subscriber, collection+`,"markdown":true`),
		"review_list":            read(contributor, ""),
		"review_get":             read(contributor, entry),
		"review_submit":          write(editor, entry),
		"review_approve":         write(editor, guarded),
		"review_request_changes": write(editor, entry),
		"review_withdraw":        write(editor, entry),
		"review_add_note":        write(contributor, entry+`,"body":"Why?"`),
		"review_update_note":     write(editor, entry+`,"noteId":"{note}","resolved":true`),

		"release_list":         read(contributor, ""),
		"release_calendar":     read(contributor, ""),
		"release_get":          read(contributor, release),
		"release_preview_url":  read(contributor, release),
		"release_create":       write(editor, `"name":"Fresh"`),
		"release_update":       write(editor, release+`,"name":"Renamed"`),
		"release_delete":       write(editor, release),
		"release_add_entries":  write(editor, release+`,"entries":[{`+entry+`}]`),
		"release_remove_entry": write(editor, release+`,"entryId":"{entry}"`),
		"release_validate":     write(editor, release),
		"release_publish":      write(editor, release),
		"release_schedule":     write(editor, release+`,"scheduledAt":"2095-01-01T00:00:00Z"`),
		"release_unschedule":   write(editor, release),
		"release_undo":         write(editor, `"releaseId":"{released}"`),

		"content_get":              read(subscriber, entry+`,"markdown":true`),
		"content_translations":     read(subscriber, entry),
		"content_compare":          read(contributor, entry),
		"content_list_trashed":     read(contributor, collection),
		"content_create":           write(contributor, collection+`,"data":{"title":"New"}`),
		"content_duplicate":        write(contributor, entry),
		"content_update":           write(editor, guarded+`,"data":{"title":"New"}`),
		"content_publish":          write(editor, guarded),
		"content_unpublish":        write(editor, guarded),
		"content_schedule":         write(editor, guarded+`,"scheduledAt":"2091-01-01T00:00:00Z"`),
		"content_unschedule":       write(editor, entry),
		"content_discard_draft":    write(editor, guarded),
		"content_delete":           write(editor, entry),
		"content_restore":          write(editor, trashed),
		"content_permanent_delete": write(admin, trashed),
		"revision_list":            read(contributor, entry),
		"revision_restore":         write(editor, `"revisionId":"{revision}"`),
		"search":                   read(subscriber, `"query":"ours OR `+theirWord+`"`),
		"places_near":              read(subscriber, collection+`,"lat":1,"lng":2,"radius":1000`),
		"places_within":            read(subscriber, collection+`,"west":0,"south":0,"east":3,"north":3`),

		"schema_list_collections":            readSchema(editor, ""),
		"schema_get_collection":              readSchema(editor, `"slug":"{collection}"`),
		"schema_create_collection":           writeSchema(admin, `"slug":"fresh","label":"New"`),
		"schema_update_collection":           writeSchema(admin, `"slug":"{collection}","label":"New"`),
		"schema_delete_collection":           writeSchema(admin, `"slug":"{collection}","force":true`),
		"schema_create_field":                writeSchema(admin, collection+`,"slug":"fresh","label":"New","type":"text"`),
		"schema_update_field":                writeSchema(admin, field+`,"label":"New"`),
		"schema_delete_field":                writeSchema(admin, field),
		"schema_list_block_types":            readSchema(editor, ""),
		"schema_get_block_type":              readSchema(editor, `"slug":"{blockType}"`),
		"schema_create_block_type":           writeSchema(admin, `"slug":"fresh","label":"New","fields":[]`),
		"schema_update_block_type":           writeSchema(admin, blockType+`,"breaking":true,"fields":[{"slug":"a","label":"A","type":"text"}]`),
		"schema_activate_block_type_version": writeSchema(admin, blockType+`,"version":1`),

		"media_list":         readMedia(contributor, ""),
		"media_get":          readMedia(contributor, `"id":"{media}"`),
		"media_upload":       writeMedia(contributor, `"filename":"a.png","contentType":"image/png","base64":"`+base64.StdEncoding.EncodeToString([]byte(apitest.PNG(3, 3)))+`"`),
		"media_create":       writeMedia(editor, `"storageKey":"{sentKey}"`),
		"media_update":       writeMedia(editor, `"id":"{media}","alt":"New"`),
		"media_delete":       writeMedia(editor, `"id":"{media}"`),
		"media_usage_repair": all(admin, `"scope":"collection",`+collection),

		"taxonomy_list":              read(subscriber, ""),
		"taxonomy_get":               read(subscriber, `"name":"{taxonomy}"`),
		"taxonomy_list_terms":        read(subscriber, `"taxonomy":"{taxonomy}"`),
		"taxonomy_term_translations": read(subscriber, `"id":"{term}"`),
		"taxonomy_create":            classify(editor, `"name":"fresh","label":"New"`),
		"taxonomy_update":            classify(editor, `"name":"{taxonomy}","label":"New"`),
		"taxonomy_delete":            classify(editor, `"name":"{taxonomy}"`),
		"taxonomy_create_term":       classify(editor, `"taxonomy":"{taxonomy}","label":"New"`),
		"taxonomy_update_term":       classify(editor, term+`,"label":"New"`),
		"taxonomy_delete_term":       classify(editor, term),

		"menu_list":         read(contributor, ""),
		"menu_get":          read(contributor, `"name":"{menu}"`),
		"menu_translations": read(contributor, `"id":"{menuId}"`),
		"menu_create":       navigate(editor, `"name":"fresh","label":"New"`),
		"menu_update":       navigate(editor, `"name":"{menu}","label":"New"`),
		"menu_delete":       navigate(editor, `"name":"{menu}"`),
		"menu_set_items":    navigate(editor, `"name":"{menu}","items":[{"type":"post","label":"New","referenceCollection":"{collection}","referenceId":"{entry}"}]`),

		"byline_list":         all(contributor, ""),
		"byline_get":          all(contributor, `"id":"{byline}"`),
		"byline_translations": all(contributor, `"id":"{byline}"`),
		"byline_create":       all(editor, `"displayName":"New"`),
		"byline_update":       all(editor, `"id":"{byline}","bio":"New"`),
		"byline_delete":       all(editor, `"id":"{byline}"`),

		"settings_get":    in(contracts.ScopeSettingsRead)(editor, ""),
		"settings_update": in(contracts.ScopeSettingsManage)(admin, `"tagline":"New"`),
	}
}
