package blogs

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/wxr"
)

// WordPress has two ways to keep a post from readers, and its plugins have many more. These are the common ones.
var (
	gatedPart = regexp.MustCompile(`<!--\s*wp:(?:premium-content/|jetpack/paywall|pmpro/membership|memberpress/protected|restrict-content-pro/)|"blockVisibility"\s*:\s*false|` +
		`\[(?:members?_?only|members_(?:access|logged_in)|mepr-(?:show|hide|active)|restrict|is_paid|membership|wcm_restrict|s2If|swpm_protected|private)[\s\]]`)
	gatingKeys = strings.Fields("_members_access_role rcp_subscription_level rcp_access_level _is_paid _wpmem_block s2member_ccaps_req")
	// recordTypes are those in which plugins keep what visitors sent or bought, under the status publish.
	recordTypes = regexp.MustCompile(`^(?:flamingo_|wpcf7_|nf_sub|feedback|wpforms|forminator_|shop_|edd_(?:payment|log|discount)|give_payment|jp_pay_order|memberpress|mc4wp)|mail_?log|_(?:submissions?|entries|orders?|attendees?|subscribers?|bookings?)$`)
)

// visibilityOf is "" for a post that anybody may read, whole, once it is published.
func visibilityOf(item *wxr.Item) string {
	isSet := func(key string) bool { return !slices.Contains([]string{"", "0", "any", "None", "no"}, item.Get(key)) }
	switch {
	case item.Password != "":
		return "password"
	case item.Status == "private":
		return "private"
	case slices.ContainsFunc(gatingKeys, isSet) || !slices.Contains([]string{"", "everybody"}, item.Get("_jetpack_newsletter_access")):
		return "members"
	case mayBeGated(item.Content) && gatedPart.MatchString(item.Content):
		return "partly members"
	}
	return ""
}

// mayBeGated spares most posts the expression, which is slow.
func mayBeGated(content string) bool {
	return strings.Contains(content, "[") || slices.ContainsFunc([]string{"premium-content/", "/paywall", "/membership", "/protected", "restrict-content", "blockVisibility"},
		func(mark string) bool { return strings.Contains(content, mark) })
}

func isPublic(item *wxr.Item, visibility string) bool {
	return item.Status == "publish" && visibility == ""
}

// wasShown tells what readers wrote from the notes that editors and plugins keep in the same table.
func wasShown(said wxr.Comment) bool {
	return slices.Contains([]string{"", "comment", "pingback", "trackback", "review", "webmention"}, said.Type)
}
