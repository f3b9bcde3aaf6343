package actions

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// notice is a disclaimer as a visitor reads it.
type notice struct {
	Region   region `json:"region"`
	Text     string `json:"text"`
	Citation string `json:"citation"`
	Source   string `json:"source"`
	Checked  string `json:"checked"`
}

// noticesFor layers the federal disclaimers, those of the campaign's state, and those of the visitor's.
func noticesFor(ctx *plugin.Context, c campaign, k kind, visitors region) ([]notice, error) {
	var pairs []string
	for _, d := range c.details() {
		// "Friends, Inc." at the end of a sentence needs no second stop.
		pairs = append(pairs, d.placeholder()+".", strings.TrimSuffix(d.value, ".")+".", d.placeholder(), d.value)
	}
	fill := strings.NewReplacer(pairs...)
	used, err := disclaimersByID(ctx, c.Disclaimers...)
	var always, local []notice
	for _, d := range used {
		switch filled := (notice{d.Region, fill.Replace(d.Text), d.Citation, d.Source, d.Checked}); {
		case d.DonationsOnly && k != donation:
		case !d.Region.isState() || d.Region == c.State:
			always = append(always, filled)
		case d.Region == visitors:
			local = append(local, filled)
		}
	}
	return append(append([]notice{}, always...), local...), err
}

// checkFilled keeps a gap out of a published disclaimer.
func checkFilled(c campaign, d disclaimer) error {
	for _, needed := range c.details() {
		if strings.Contains(d.Text, needed.placeholder()) && strings.TrimSpace(needed.value) == "" {
			return plugin.Invalid("The disclaimer “%s” has %s, so the campaign “%s” needs its field “%s” filled in.", d.Title, needed.placeholder(), c.Name, needed.label)
		}
	}
	return nil
}

func checkDisclaimersOf(ctx *plugin.Context, c campaign) error {
	all, err := allDisclaimers(ctx)
	for _, id := range c.Disclaimers {
		i := slices.IndexFunc(all, func(d disclaimer) bool { return d.ID == id && !d.Removed })
		if i < 0 {
			return cmp.Or[error](err, plugin.Invalid("There is no disclaimer %.64q.", id))
		}
		err = cmp.Or(err, checkFilled(c, all[i]))
	}
	return err
}

// checkUsers refuses a change to a disclaimer that a campaign which uses it could not follow.
func checkUsers(ctx *plugin.Context, changed disclaimer) error {
	all, err := allCampaigns(ctx)
	for _, c := range all {
		switch {
		case !slices.Contains(c.Disclaimers, changed.ID):
		case changed.Removed:
			return conflict("The campaign “%s” uses this disclaimer. Untick it there first.", c.Name)
		default:
			err = cmp.Or(err, checkFilled(c, changed))
		}
	}
	return err
}
