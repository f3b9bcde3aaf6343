package feeds

import (
	"cmp"
	"context"
	"net/url"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// trainers are the names by which their makers say that training can be refused.
const trainers = "GPTBot ClaudeBot CCBot Google-Extended Applebot-Extended Meta-ExternalAgent"

var sitemapLine = regexp.MustCompile(`(?im)^\s*sitemap\s*:`)

// Robots returns the site's robots.txt: its own text or one that allows all, and where the sitemap is. A test site allows nothing.
func (s *Service) Robots(ctx context.Context, site contracts.SiteRef) (Document, error) {
	from, err := s.publisher(ctx, site.ID)
	settings, settingsErr := s.Settings.All(ctx, site.ID)
	own := strings.TrimSpace(strings.TrimPrefix(gjson.GetBytes(settings["seo"], "robotsTxt").Str, "\ufeff"))
	groups := []string{cmp.Or(own, "User-agent: *\nAllow: /")}
	if gjson.GetBytes(settings["seo"], "disallowAiTraining").Bool() {
		groups = append(groups, "User-agent: "+strings.ReplaceAll(trainers, " ", "\nUser-agent: ")+"\nDisallow: /")
	}
	if !sitemapLine.MatchString(own) {
		groups = append(groups, "Sitemap: "+from.addressOf(sitemapRoute, url.Values{}))
	}
	if gjson.ParseBytes(settings["staging"]).Bool() {
		groups = []string{"User-agent: *\nDisallow: /"}
	}
	return Document{"text/plain; charset=utf-8", []byte(strings.Join(groups, "\n\n") + "\n")}, cmp.Or(err, settingsErr)
}
