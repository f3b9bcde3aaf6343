package mcpapi

import (
	"context"
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/settings"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func addSettingsTools(box toolbox, service *settings.Service) {
	add(box, reads, "settings_get", "Get the site's settings that have a value.",
		func(ctx context.Context, who contracts.Actor, _ *rest.None) (any, error) {
			return service.Get(ctx, who)
		})
	add(box, overwrites, "settings_update", "Change the site's settings that are named. null clears one.",
		func(ctx context.Context, who contracts.Actor, in *settingsPatch) (any, error) {
			return service.Update(ctx, who, in.given)
		})
}

// settingsPatch has fields only to describe the settings. The service gets them as they were sent, nulls and all.
type settingsPatch struct {
	Title           *string             `json:"title,omitempty"`
	Tagline         *string             `json:"tagline,omitempty"`
	URL             *string             `json:"url,omitempty" doc:"The address of the site that readers see."`
	Logo            object              `json:"logo,omitempty" doc:"mediaId and alt."`
	Favicon         object              `json:"favicon,omitempty" doc:"mediaId and alt."`
	PostsPerPage    *int                `json:"postsPerPage,omitempty"`
	DateFormat      *string             `json:"dateFormat,omitempty"`
	Timezone        *string             `json:"timezone,omitempty" doc:"Such as Europe/Paris."`
	Staging         *bool               `json:"staging,omitempty"`
	AllowSVG        *bool               `json:"allowSvg,omitempty"`
	Locales         []string            `json:"locales,omitempty"`
	DefaultLocale   *string             `json:"defaultLocale,omitempty"`
	LocaleFallbacks map[string][]string `json:"localeFallbacks,omitempty"`
	Social          object              `json:"social,omitempty" doc:"Merged by key: twitter, github, facebook, instagram, linkedin and youtube."`
	SEO             object              `json:"seo,omitempty" doc:"Merged by key: titleSeparator, defaultOgImage, robotsTxt, disallowAiTraining, googleVerification and bingVerification."`
	given           contracts.Settings
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *settingsPatch) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &p.given) }
