package contentapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/content"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// TermsPath names an entry's terms in a taxonomy.
type TermsPath struct {
	EntryPath
	Taxonomy string `path:"taxonomy"`
}

// TermChoice is all of an entry's terms in a taxonomy.
type TermChoice struct {
	TermIDs []string `json:"termIds"`
}

type setTermsInput struct {
	TermsPath
	Body TermChoice
}

type relatedInput struct {
	EntryPath
	Relation string `path:"relation" doc:"A relation's id or slug."`
	rest.Paged
}

// ParentList is a page of the entries that link to one.
type ParentList struct {
	Parents    []content.RelatedEntry `json:"parents"`
	NextCursor string                 `json:"nextCursor,omitempty"`
}

func registerAttachments(g rest.Group, service *content.Service) {
	const terms, references = entryPath + "/terms/{taxonomy}", entryPath + "/references/{relation}"

	rest.Staff(g, rest.On("GET "+terms, "getEntryTerms", "Get an entry's terms in a taxonomy"),
		func(ctx context.Context, who contracts.Actor, in *TermsPath) (content.EntryTerms, error) {
			return service.TermsOf(ctx, who, in.Ref(), in.Taxonomy)
		})
	rest.Staff(g, rest.On("POST "+terms, "setEntryTerms", "Replace an entry's terms in a taxonomy, at once"),
		func(ctx context.Context, who contracts.Actor, in *setTermsInput) (content.EntryTerms, error) {
			return service.SetTerms(ctx, who, in.Ref(), in.Taxonomy, in.Body.TermIDs)
		})
	rest.Staff(g, rest.On("GET "+references+"/children", "listChildren", "List the entries that one links to, in order"),
		func(ctx context.Context, who contracts.Actor, in *relatedInput) (content.ReferenceValue, error) {
			page, err := service.Related(ctx, who, in.Ref(), in.Relation, contracts.Parent, in.Page())
			return content.ReferenceValue{Children: page.Items, NextCursor: page.NextCursor}, err
		})
	rest.Staff(g, rest.On("GET "+references+"/parents", "listParents", "List the entries that link to one"),
		func(ctx context.Context, who contracts.Actor, in *relatedInput) (ParentList, error) {
			page, err := service.Related(ctx, who, in.Ref(), in.Relation, contracts.Child, in.Page())
			return ParentList{page.Items, page.NextCursor}, err
		})
}
