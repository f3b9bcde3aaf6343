package actions

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxVariants, maxWeight = 10, 1000

// variant is one wording of a page. What it leaves empty is the page's.
type variant struct {
	ID     string `json:"id"`
	Weight int    `json:"weight"`
	Title  string `json:"title,omitempty"`
	Body   string `json:"body,omitempty"`
	Button string `json:"button,omitempty"`
}

func (p page) variants() []variant {
	if len(p.Variants) == 0 {
		return []variant{{ID: "default", Weight: 1}}
	}
	return p.Variants
}

func (p page) variant(id string) (variant, bool) {
	all := p.variants()
	if i := slices.IndexFunc(all, func(v variant) bool { return v.ID == id }); i >= 0 {
		return all[i], true
	}
	return variant{ID: id}, false
}

// variantFor depends on nothing but the page's id, the weights and the visitor's hash.
func (p page) variantFor(visitorHash string) variant {
	all := p.variants()
	sum := sha256.Sum256([]byte(p.ID + " " + visitorHash))
	// A share of the whole, not a remainder, so that a small change of weights moves few visitors.
	point := int(uint64(binary.BigEndian.Uint32(sum[:])) * uint64(totalWeight(all)) >> 32)
	i := 0
	for ; point >= all[i].Weight; i++ {
		point -= all[i].Weight
	}
	return all[i]
}

// hashOf is never stored. A site that has its own id for a visitor gives that.
func hashOf(ctx *plugin.Context, visitor plugin.Visitor, ownID string) string {
	if ownID != "" {
		return ctx.Hash("visitor", ownID)
	}
	return ctx.Hash("visitor", visitor.IP, visitor.Header.Get("User-Agent"))
}

func totalWeight(all []variant) (total int) {
	for _, v := range all {
		total += v.Weight
	}
	return total
}

func checkVariants(all []variant) error {
	err := ensure(len(all) <= maxVariants, "A page has at most %d variants.", maxVariants)
	for i := 0; i < len(all) && err == nil; i++ {
		v := all[i]
		err = cmp.Or(
			checkID("A variant's name", v.ID), checkWording(" of the variant "+v.ID, v.Title, v.Body, v.Button),
			ensure(!slices.ContainsFunc(all[:i], func(other variant) bool { return other.ID == v.ID }), "Two variants are named %s.", v.ID),
			ensure(v.Weight >= 0 && v.Weight <= maxWeight, "The weight of the variant %s must be from 0 to %d.", v.ID, maxWeight),
		)
	}
	return cmp.Or(err, ensure(len(all) == 0 || totalWeight(all) > 0, "One variant at least must have a weight above 0."))
}
