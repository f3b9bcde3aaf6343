package bundles

import (
	"cmp"
	"encoding/json"
	"maps"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
	"github.com/pilcrow-cms/pilcrow/packages/pluginbundle"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// PluginOffer is one version of a plugin, with all that somebody consents to by installing or enabling it.
type PluginOffer struct {
	PluginID     string                 `json:"pluginId"`
	Version      string                 `json:"version"`
	Name         string                 `json:"name"`
	Description  string                 `json:"description"`
	Language     string                 `json:"language" enum:"go,javascript"`
	Capabilities []plugin.Capability    `json:"capabilities"`
	AllowedHosts []string               `json:"allowedHosts"`
	Hooks        []string               `json:"hooks" doc:"A hook is shown what its event is about, with or without a capability."`
	PublicRoutes []string               `json:"publicRoutes"`
	Dependencies map[string]string      `json:"dependencies"`
	Tier         pluginbundle.Tier      `json:"tier,omitempty" enum:"scanned,caution,rejected" doc:"Of a JavaScript plugin."`
	Findings     []pluginbundle.Finding `json:"findings"`
	AIReview     *pluginbundle.AIReview `json:"aiReview,omitempty" doc:"If one was asked for. The tier takes it into account."`
}

// OfferOf describes a Go plugin.
func OfferOf(p plugin.Plugin) PluginOffer {
	m := p.Manifest
	offer := PluginOffer{
		PluginID: m.ID, Version: m.Version, Name: cmp.Or(m.Name, m.ID), Description: m.Description, Language: "go",
		Capabilities: append([]plugin.Capability{}, m.Capabilities...), AllowedHosts: append([]string{}, m.AllowedHosts...),
		Hooks:        contracts.Map(p.Hooks, func(h plugin.Hook) string { return h.Name }),
		PublicRoutes: contracts.Distinct(contracts.Map(contracts.Where(p.Routes, func(r plugin.Route) bool { return r.Public }), func(r plugin.Route) string { return r.Name })),
		Dependencies: map[string]string{}, Findings: []pluginbundle.Finding{},
	}
	maps.Copy(offer.Dependencies, m.Dependencies)
	return offer
}

// OfferIn describes a JavaScript one.
func OfferIn(review pluginbundle.Review) PluginOffer {
	offer := OfferOf(review.Plugin)
	offer.Language, offer.Tier, offer.Findings = "javascript", review.Tier, append(offer.Findings, review.Findings...)
	return offer
}

// StoredOffer is OfferIn with the bundle's AI review, if it has one.
func StoredOffer(bundle contracts.Bundle, review pluginbundle.Review) PluginOffer {
	offer := OfferIn(review)
	if offer.AIReview = aiReviewOf(bundle); offer.AIReview != nil {
		offer.Tier = offer.Tier.After(*offer.AIReview)
	}
	return offer
}

// ReviewOf reads a stored bundle's, without its code.
func ReviewOf(bundle contracts.Bundle) (review pluginbundle.Review, err error) {
	review.SHA256, review.Size, review.Tier = bundle.Sha256, bundle.Size, pluginbundle.Tier(bundle.Tier)
	err = cmp.Or(json.Unmarshal([]byte(bundle.Definition), &review.Plugin), json.Unmarshal([]byte(bundle.Findings), &review.Findings))
	return review, err
}
