package ledger

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// Settings is a site's.
type Settings struct {
	SecretKey         string  `json:"secretKey"`
	WebhookSecret     string  `json:"webhookSecret"`
	SignInPath        string  `json:"signInPath"`
	CheckoutPath      string  `json:"checkoutPath"`
	TeaserFields      string  `json:"teaserFields"`
	BodyFields        string  `json:"bodyFields"`
	TeaserWords       float64 `json:"teaserWords"`
	TrialDays         float64 `json:"trialDays"`
	PromotionCodes    bool    `json:"promotionCodes"`
	ShippingCountries string  `json:"shippingCountries"`
	ShippingRates     string  `json:"shippingRates"`
}

// SettingsForm declares them.
func SettingsForm() []plugin.Setting {
	page := matching(`^(/[\w.~%-]+)+/?$`, "must be a path such as /account/verify")
	return []plugin.Setting{
		{
			Key: "secretKey", Type: plugin.SecretSetting, Label: "Stripe secret key", Description: "Leave it empty to use Stripe Connect, if this server offers that.",
			Check: matching(`^[sr]k_(test|live)_\w+$`, "must start with sk_live_, sk_test_, rk_live_ or rk_test_"),
		},
		{Key: "webhookSecret", Type: plugin.SecretSetting, Label: "Webhook signing secret", Check: matching(`^whsec_\S+$`, "must start with whsec_")},
		{Key: "signInPath", Type: plugin.StringSetting, Label: "Sign-in link's page", Description: "The path on your site to which a mailed link leads.", Default: "/account/verify", Check: page},
		{Key: "checkoutPath", Type: plugin.StringSetting, Label: "Page after Checkout", Description: "The path on your site to which a buyer comes back.", Default: "/account/thanks", Check: page},
		{
			Key: "teaserFields", Type: plugin.StringSetting, Label: "Fields in a teaser", Default: "excerpt, cover, featured_image",
			Description: "Anybody gets these of a restricted entry, and its title.",
		},
		{Key: "bodyFields", Type: plugin.StringSetting, Label: "Fields that hold the body", Description: "A teaser has their opening words.", Default: "content, body"},
		{
			Key: "teaserWords", Type: plugin.NumberSetting, Label: "Words in a teaser", Default: 50, Min: new(0.0), Max: new(500.0),
			Description: "It is never more than the first paragraph, nor more than half of the body.",
		},
		{Key: "trialDays", Type: plugin.NumberSetting, Label: "Days of free trial", Description: "For a reader's first subscription.", Default: 0, Min: new(0.0), Max: new(730.0)},
		{Key: "promotionCodes", Type: plugin.BooleanSetting, Label: "Accept promotion codes", Default: true},
		{
			Key: "shippingCountries", Type: plugin.StringSetting, Label: "Countries to ship to", Description: "Codes such as US, CA. Physical products are not sold without any.",
			Check: matching(`^([\s,]*\b[A-Z][A-Z]\b)*[\s,]*$`, "must be codes of two capitals, such as US, CA"),
		},
		{
			Key: "shippingRates", Type: plugin.StringSetting, Label: "Shipping rates", Description: "The ids of up to five of Stripe's. Without any, shipping is free.",
			Check: matching(`^([\s,]*shr_\w+){0,5}[\s,]*$`, "must be up to five ids that start with shr_"),
		},
	}
}

func matching(pattern, complaint string) func(string) error {
	return func(text string) error {
		if !regexp.MustCompile(pattern).MatchString(text) {
			return errors.New(complaint)
		}
		return nil
	}
}

// Listed splits a setting at its commas and spaces.
func Listed(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}
