package app_test

import (
	"context"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/apitest"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func transferRoutes() map[string]access {
	const anImport, aBackup = "/api/imports/{import}", "/api/backups/{backup}"
	admin, forOwners := access{least: contracts.Admin, scope: contracts.ScopeAdmin}, access{least: owner, scope: contracts.ScopeAdmin}
	missing := access{least: owner, scope: admin.scope, answers: "NOT_FOUND"}
	return map[string]access{
		"GET /api/imports":              admin,
		"POST /api/imports":             {least: admin.least, scope: admin.scope, body: apitest.Form("rows.csv", "title\nOne\n")},
		"GET " + anImport:               admin,
		"POST " + anImport + "/preview": admin,
		"POST " + anImport + "/start":   admin,
		"POST " + anImport + "/stop":    admin,
		"DELETE " + anImport:            admin,
		"GET /api/export":               {least: admin.least, scope: admin.scope, query: "format=seed", status: 200},
		"GET /api/export/{collection}":  {least: contracts.Contributor, scope: contracts.ScopeContentRead, status: 200},
		"GET /api/backups":              forOwners,
		"POST /api/backups":             forOwners,
		"GET " + aBackup:                missing,
		"DELETE " + aBackup:             missing,
	}
}

func furnishTransfer(s *apitest.Server, admin apitest.Client, word string, in things) {
	who := s.Operator(admin.SiteID)
	// There are more routes than a site may have files waiting.
	waiting, _ := s.Imports.List(context.Background(), who)
	for _, old := range waiting[:max(len(waiting)-2, 0)] {
		_ = s.Imports.Delete(context.Background(), who, old.ID) // else the upload below is refused
	}
	uploaded, _ := s.Imports.Upload(context.Background(), who, word+".csv", strings.NewReader("title\n"+word))
	in["{import}"], in["{backup}"] = uploaded.ID, "pilcrow-20300301T080000.000Z.zip"
}
