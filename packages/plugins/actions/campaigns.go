package actions

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const maxCampaigns = 200

// campaign is who is asking, and where donors are sent.
type campaign struct {
	identity
	Name       string `json:"name"`
	PrivacyURL string `json:"privacyUrl,omitempty"`

	Currency           string `json:"currency,omitempty"`
	ProcessorURL       string `json:"processorUrl,omitempty"`
	AmountParameter    string `json:"amountParameter,omitempty"`
	ReferenceParameter string `json:"referenceParameter,omitempty"`

	// Disclaimers is the ids of those that it uses. Those of its own State are shown to everybody.
	Disclaimers []string `json:"disclaimers,omitempty"`
	State       region   `json:"state,omitempty"`

	Committee    string `json:"committee,omitempty"`
	Address      string `json:"address,omitempty"`
	Website      string `json:"website,omitempty"`
	Treasurer    string `json:"treasurer,omitempty"`
	AuthorizedBy string `json:"authorizedBy,omitempty"`
	Candidate    string `json:"candidate,omitempty"`
	Party        string `json:"party,omitempty"`
	Office       string `json:"office,omitempty"`
}

// detail is what a placeholder stands for.
type detail struct{ name, label, value string }

func (d detail) placeholder() string { return "{" + d.name + "}" }

func (c campaign) details() []detail {
	return []detail{
		{"committee", "Committee", c.Committee}, {"address", "Postal address", c.Address}, {"website", "Website", c.Website},
		{"treasurer", "Treasurer", c.Treasurer}, {"authorizedBy", "Authorizing committee", c.AuthorizedBy},
		{"candidate", "Candidate", c.Candidate}, {"party", "Party", c.Party}, {"office", "Office sought", c.Office},
	}
}

func (c campaign) withDefaults() campaign {
	c.Currency, c.AmountParameter, c.ReferenceParameter = cmp.Or(c.Currency, "USD"), cmp.Or(c.AmountParameter, "amount"), cmp.Or(c.ReferenceParameter, "reference")
	return c
}

func (c campaign) check() error {
	err := cmp.Or(
		required("Name", c.Name), checkLine("Name", c.Name, 200), checkID("The id", c.ID), checkLink("The privacy policy", c.PrivacyURL), checkCurrency(c.Currency),
		ensure(c.ProcessorURL == "" || hasScheme(c.ProcessorURL, "https"), "The processor's address must start with https://."),
		checkLine("The amount's parameter", c.AmountParameter, 64), checkLine("The reference's parameter", c.ReferenceParameter, 64),
		ensure(c.AmountParameter != c.ReferenceParameter, "The amount and the reference need different parameters."),
		ensure(c.State == "" || c.State.isValid() && c.State.isState(), "The home state must be a code in capitals, such as US-MN."),
		ensure(len(slices.Compact(slices.Sorted(slices.Values(c.Disclaimers)))) == len(c.Disclaimers), "A disclaimer is listed twice."),
	)
	for _, d := range c.details() {
		err = cmp.Or(err, checkLine(d.label, d.value, 300))
	}
	return err
}

// checkout is where a donor goes to pay.
func (c campaign) checkout(amount money, reference string) string {
	address, _ := url.Parse(c.ProcessorURL) // it has been checked
	query := address.Query()
	query.Set(c.AmountParameter, amount.String())
	query.Set(c.ReferenceParameter, reference)
	address.RawQuery = query.Encode()
	return address.String()
}

func loadCampaign(ctx *plugin.Context, id string) (campaign, error) {
	return load[campaign](ctx, campaigns, "campaign", id)
}

func allCampaigns(ctx *plugin.Context) ([]campaign, error) {
	return loadAll[campaign](ctx, campaigns, nil)
}

func saveCampaign(ctx *plugin.Context, c campaign) (campaign, error) {
	c = c.withDefaults()
	if err := c.check(); err != nil {
		return c, err
	}
	if err := checkDisclaimersOf(ctx, c); err != nil {
		return c, err
	}
	return plugin.Update(ctx, campaigns, c.ID, func(stored *campaign, exists bool) (_ []plugin.Write, err error) {
		before := *stored
		*stored = c
		if stored.identity, err = c.succeeding(before.identity, "campaign"); err != nil {
			return nil, err
		}
		if !exists {
			return nil, checkRoom(ctx, campaigns, nil, maxCampaigns, "site")
		}
		return nil, checkDonationPages(ctx, before, c)
	})
}

// checkDonationPages refuses a change that would strand donors, or add up two currencies.
func checkDonationPages(ctx *plugin.Context, before, after campaign) error {
	all, counted, err := pagesOf(ctx, after.ID)
	for _, p := range all {
		switch {
		case p.Kind != donation:
		case p.Published && after.ProcessorURL == "":
			return plugin.Invalid("The page %s is published, so the campaign needs a processor's address.", p.ID)
		case before.Currency != after.Currency && counted[p.ID].total().Conversions > 0:
			return plugin.Invalid("The page %s has donations in %s, so the currency cannot change.", p.ID, before.Currency)
		}
	}
	return err
}

func deleteCampaign(ctx *plugin.Context, id string) error {
	if _, err := loadCampaign(ctx, id); err != nil {
		return err
	}
	if count, err := ctx.Storage(pages).Count(plugin.Where{"campaign": id}); err != nil || count > 0 {
		return cmp.Or(err, conflict("This campaign has pages. Delete those first."))
	}
	_, err := ctx.Storage(campaigns).Delete(id)
	return err
}
