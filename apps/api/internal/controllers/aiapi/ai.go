// Package aiapi serves a model's suggestions. None of its routes changes content.
package aiapi

import (
	"context"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/contentapi"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/assist"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

type rewriteInput struct{ Body assist.AIRewrite }

type summaryInput struct {
	contentapi.EntryPath
	Body *assist.AISummarise
}

type translationInput struct {
	contentapi.EntryPath
	Body assist.AITranslate
}

type altTextInput struct {
	MediaID string `path:"media"`
	Body    *assist.AIDescribe
}

// Register adds the routes.
func Register(api *rest.API, service *assist.Service) {
	const entry = "/api/ai/content/{collection}/{entry}"
	g := api.Group("AI", "Suggestions from a language model. Nothing is stored: to accept one, save it as any other text.")

	rest.Staff(g, rest.On("GET /api/ai", "getAIStatus", "See whether this site may use AI, and how much it has today"),
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (assist.AIStatus, error) {
			return service.Status(ctx, who)
		})
	rest.Narrated(g, rest.On("POST /api/ai/rewrite", "suggestRewrite", "Suggest other words for a text"),
		func(ctx context.Context, who contracts.Actor, in *rewriteInput, say func(string)) (assist.AIRewritten, error) {
			return service.Rewrite(ctx, who, in.Body, say)
		})
	rest.Narrated(g, rest.On("POST "+entry+"/summary", "suggestSummary", "Suggest a summary of an entry"),
		func(ctx context.Context, who contracts.Actor, in *summaryInput, say func(string)) (assist.AISuggestion, error) {
			return service.Summarise(ctx, who, in.Ref(), rest.OrZero(in.Body), say)
		})
	rest.Narrated(g, rest.On("POST "+entry+"/translation", "suggestTranslation", "Suggest a translation of an entry, with the same structure"),
		func(ctx context.Context, who contracts.Actor, in *translationInput, say func(string)) (assist.AITranslation, error) {
			return service.Translate(ctx, who, in.Ref(), in.Body, say)
		})
	rest.Narrated(g, rest.On("POST /api/ai/media/{media}/alt-text", "suggestAltText", "Suggest alternative text for an image"),
		func(ctx context.Context, who contracts.Actor, in *altTextInput, say func(string)) (assist.AISuggestion, error) {
			return service.AltText(ctx, who, in.MediaID, rest.OrZero(in.Body), say)
		})
}
