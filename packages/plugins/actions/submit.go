package actions

import (
	"crypto/rand"
	"errors"
	"slices"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// receipt is the same whether or not somebody had signed before.
type receipt struct {
	Thanks      string `json:"thanks"`
	RedirectURL string `json:"redirectUrl,omitempty"`
	Reference   string `json:"reference,omitempty"`
}

func submit(ctx *plugin.Context, r plugin.Request, in entry) (plugin.Response, error) {
	isForm := r.Form != nil
	v, err := arrive(ctx, r.Visitor, in.Page, in.Visitor)
	var taken submission
	var refused *refusal
	if err == nil {
		v.recall(in.Variant)
		taken, refused, err = take(ctx, v, in, r.IP)
	}
	switch {
	case isForm && (err != nil || refused != nil):
		return screen{Embedded: in.Embed, Typed: in.among(v.page.amountsIn(v.region)), Refusal: refused}.show(ctx, v, err)
	case err != nil:
		return plugin.Response{}, err
	case refused != nil:
		return refused.asJSON()
	}
	answer := receipt{Thanks: v.page.thanks()}
	if v.page.Kind == donation {
		answer.RedirectURL, answer.Reference = v.campaign.checkout(taken.Hundredths, taken.ID), taken.ID
	}
	switch {
	case !isForm:
		return plugin.JSON(answer)
	case answer.RedirectURL != "":
		return plugin.Redirect(answer.RedirectURL), nil
	case in.Embed:
		return plugin.Redirect(v.page.address(ctx, "thanks", "embed")), nil
	default:
		return plugin.Redirect(v.page.address(ctx, "thanks")), nil
	}
}

// recall goes by the variant that was shown, since the weights or the visitor's address may have changed, or the variant have gone.
func (v *visit) recall(id string) {
	if shown, isCurrent := v.page.variant(id); isCurrent || slices.Contains(v.tally.variants(), id) {
		v.variant = shown
	}
}

func take(ctx *plugin.Context, v visit, in entry, ip string) (submission, *refusal, error) {
	s, refused := in.read(v)
	if refused == nil {
		// Only now, since a token can be checked once.
		refused = v.settings.screenOut(ctx, in.Token, ip)
	}
	if refused != nil {
		return s, refused, nil
	}
	s.ID, s.CreatedAt = rand.Text(), ctx.Now().Format(instant)
	err := ctx.Commit(plugin.Write{Collection: submissions, ID: s.ID, Data: s}, counting(s.Page, s.addTo(tally{}, 1)))
	switch {
	case errors.Is(err, plugin.ErrChanged):
		return s, nil, missing("page", s.Page)
	case errors.Is(err, plugin.ErrConflict):
		// They have signed before. The first stays, or anybody could rewrite it.
		return s, nil, nil
	default:
		return s, nil, err
	}
}
