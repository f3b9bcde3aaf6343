package pluginbundle

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
)

// accessConstraint is a leaf of declaredAccess. For the network, one without hosts means any.
type accessConstraint struct {
	AllowedHosts *[]string `json:"allowedHosts"`
}

// oldNames is what EmDash once called its capabilities.
func oldNames() map[string]plugin.Capability {
	return map[string]plugin.Capability{
		"read:content": plugin.ContentRead, "write:content": plugin.ContentWrite, "read:media": plugin.MediaRead, "write:media": plugin.MediaWrite,
		"read:users": plugin.UsersRead, "network:fetch": plugin.NetworkRequest, "network:fetch:any": plugin.NetworkUnrestricted,
		"email:provide": plugin.EmailTransport, "email:intercept": plugin.EmailEvents, "page:inject": plugin.PageFragments,
	}
}

// facets is the paths in declaredAccess that do not spell their capability.
func facets() map[string]plugin.Capability {
	return map[string]plugin.Capability{"email:events": plugin.EmailEvents, "email:transport": plugin.EmailTransport, "page:fragments": plugin.PageFragments}
}

func (b *bundle) access(d declaration) (capabilities []plugin.Capability, hosts []string) {
	grant := func(name, spelled string, aliases map[string]plugin.Capability) {
		switch capability := cmp.Or(aliases[name], plugin.Capability(name)); {
		case slices.Contains(capabilities, capability):
		case slices.Contains(plugin.Capabilities(), capability):
			capabilities = append(capabilities, capability)
		case len(b.findings[ruleManifest]) < maxPerRule:
			b.add(ruleManifest, d.file, b.lineOf(d.file, spelled), "The capability %.80q is unknown.", name)
		}
	}
	old, paths := oldNames(), facets()
	for _, name := range d.Capabilities {
		grant(name, name, old)
	}
	if hosts = d.AllowedHosts; d.DeclaredAccess != nil {
		// It overrides all that it can say.
		capabilities, hosts = slices.DeleteFunc(capabilities, func(c plugin.Capability) bool { return c != plugin.DeliveryFilter && c != plugin.AIGenerate }), nil
	}
	for _, area := range slices.Sorted(maps.Keys(d.DeclaredAccess)) {
		for _, action := range slices.Sorted(maps.Keys(d.DeclaredAccess[area])) {
			if d.DeclaredAccess[area][action] != nil {
				grant(area+":"+action, area, paths)
			}
		}
	}
	if network := d.DeclaredAccess["network"]["request"]; network != nil {
		hosts = *cmp.Or(network.AllowedHosts, &[]string{"*"})
	}
	if slices.Contains(hosts, "*") {
		if hosts = nil; slices.Contains(capabilities, plugin.NetworkRequest) {
			grant(string(plugin.NetworkUnrestricted), "", nil)
		}
	}
	return capabilities, slices.Concat(hosts)
}

// checkReach notes what a plugin asks for that is sweeping, and the hosts that its code names without asking.
func (b *bundle) checkReach(m plugin.Manifest, file string) {
	for _, sweeping := range []struct {
		plugin.Capability
		spellings []string
		power     string
	}{
		{plugin.NetworkUnrestricted, []string{"network:fetch:any", "*", "network"}, "send what it can read to any host"},
		{plugin.UsersRead, []string{"read:users", "users"}, "read the names and addresses of the site's members"},
		{plugin.EmailEvents, []string{"email:intercept", "events"}, "read, change and stop the site's mail"},
		{plugin.EmailTransport, []string{"email:provide", "transport"}, "take over the delivery of the site's mail"},
	} {
		if m.Has(sweeping.Capability) {
			line := b.lineOf(file, append([]string{string(sweeping.Capability)}, sweeping.spellings...)...)
			b.add(ruleSweeping, file, line, "With %s it can %s.", sweeping.Capability, sweeping.power)
		}
	}
	m.AllowedHosts = m.AllowedHosts[:min(len(m.AllowedHosts), maxHosts)] // more are refused later
	for _, name := range slices.Sorted(maps.Keys(b.modules)) {
		for _, host := range b.modules[name].hosts {
			if !pluginhost.MayReach(m, host.text) {
				b.add(ruleUndeclaredHost, name, host.line, "It names the host %s, which its manifest does not let it reach.", host.text)
			}
		}
	}
}
