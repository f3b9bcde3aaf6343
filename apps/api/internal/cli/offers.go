package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/bundles"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/plugins"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func meaningOf(capability plugin.Capability) string {
	return map[plugin.Capability]string{
		plugin.ContentRead: "read entries, drafts too", plugin.ContentWrite: "read, create, change and trash entries", plugin.TaxonomiesRead: "read taxonomies and terms",
		plugin.MediaRead: "read the media library", plugin.MediaWrite: "read, add and delete files", plugin.UsersRead: "read members' names and addresses",
		plugin.EmailSend: "send mail as the site", plugin.NetworkRequest: "call the hosts that it names", plugin.NetworkUnrestricted: "call any public host",
		plugin.AIGenerate:  "send what it knows to the server's AI provider, within the site's quota",
		plugin.EmailEvents: "read, change and stop the site's mail", plugin.EmailTransport: "deliver the site's mail itself",
		plugin.DeliveryFilter: "see published entries whole, and change or withhold what readers get", plugin.PageFragments: "nothing here",
	}[capability]
}

// describeOffer is all that somebody consents to.
func describeOffer(offer bundles.PluginOffer) string {
	lines := []string{strings.TrimSuffix(fmt.Sprintf("%s %s: %s", offer.PluginID, offer.Version, offer.Description), ": ")}
	list := func(heading string, items []string) {
		if len(items) > 0 {
			lines = append(append(lines, heading), contracts.Map(items, func(item string) string { return "  " + item })...)
		}
	}
	list("It may:", contracts.Map(offer.Capabilities, func(c plugin.Capability) string { return fmt.Sprintf("%s (%s)", cmp.Or(meaningOf(c), "unknown"), c) }))
	list("Its hosts:", offer.AllowedHosts)
	list("It is shown what these hooks are about, and those that come before a change can alter or refuse it:", offer.Hooks)
	list("Anybody can call its routes:", offer.PublicRoutes)
	list("It needs:", contracts.Map(slices.Sorted(maps.Keys(offer.Dependencies)), func(id string) string { return id + " " + offer.Dependencies[id] }))
	if offer.Tier != "" {
		lines = append(lines, "Review: "+strings.ToUpper(string(offer.Tier[:1]))+string(offer.Tier[1:]))
	}
	for _, f := range offer.Findings {
		lines = append(lines, fmt.Sprintf("  %s:%d: %s: %s (%s)", f.File, f.Line, map[bool]string{true: "blocking", false: "caution"}[f.Blocking], f.Message, f.Rule))
	}
	if review := offer.AIReview; review != nil {
		lines = append(lines, fmt.Sprintf("AI review: %s. %s", review.Verdict, review.Summary))
		for _, concern := range review.Concerns {
			lines = append(lines, fmt.Sprintf("  %s: %s", concern.File, concern.Message))
		}
	}
	return strings.Join(contracts.Map(lines, printable), "\n")
}

func describePlugin(item plugins.PluginItem) string {
	text := fmt.Sprintf("%s %s is %s.", item.ID, item.Version, item.Status)
	if item.Update != nil {
		text += fmt.Sprintf(" To enable %s instead, give --version %[1]s.", item.Update.Version)
	}
	if item.LastError != "" {
		text += fmt.Sprintf(" It last failed at %s, in %s", item.FailedAt, item.LastError)
	}
	return printable(text)
}
