package actions

import (
	"errors"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

type settings struct {
	CountryHeader   string `json:"countryHeader"`
	RegionHeader    string `json:"regionHeader"`
	TurnstileKey    string `json:"turnstileSiteKey"`
	TurnstileSecret string `json:"turnstileSecretKey"`
}

func declaredSettings() []plugin.Setting {
	return []plugin.Setting{
		{
			Key: "countryHeader", Type: plugin.StringSetting, Label: "Country header", Check: checkHeaderName,
			Description: "CF-IPCountry, CloudFront-Viewer-Country or X-Vercel-IP-Country. It is read only from a trusted proxy.",
		},
		{
			Key: "regionHeader", Type: plugin.StringSetting, Label: "State header", Check: checkHeaderName,
			Description: "CF-Region-Code, CloudFront-Viewer-Country-Region or X-Vercel-IP-Country-Region.",
		},
		{Key: "turnstileSiteKey", Type: plugin.StringSetting, Label: "Turnstile site key", Description: "With both keys, every form has Cloudflare's check. With only one, every form is refused."},
		{Key: "turnstileSecretKey", Type: plugin.SecretSetting, Label: "Turnstile secret key"},
	}
}

func checkHeaderName(name string) error {
	if strings.Trim(strings.ToUpper(name), capitals+"0123456789-_") != "" {
		return errors.New("must be the name of a header, such as CF-IPCountry")
	}
	return nil
}
