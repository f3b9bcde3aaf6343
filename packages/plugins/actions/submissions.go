package actions

import (
	"cmp"
	"errors"
	"strconv"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// instant sorts as text.
const instant = "2006-01-02T15:04:05.000Z"

// submission is a signature, a pledge or an intent to give.
type submission struct {
	ID        string `json:"id"`
	Page      string `json:"page"`
	Variant   string `json:"variant"`
	CreatedAt string `json:"createdAt"`

	Name       string `json:"name"`
	Email      string `json:"email"`
	PostalCode string `json:"postalCode,omitempty"`
	Comment    string `json:"comment,omitempty"`
	Updates    bool   `json:"updates"`
	Region     region `json:"region,omitempty"`

	// Signer is the email again, where a page takes each once.
	Signer     string `json:"signer,omitempty"`
	Hundredths money  `json:"hundredths,omitempty"`
	Currency   string `json:"currency,omitempty"`
}

func (s submission) addTo(t tally, sign int64) tally {
	t[s.Variant+conversions] += sign
	t[s.Variant+hundredths] += sign * int64(s.Hundredths)
	return t
}

type listInput struct {
	Page   string `json:"page"`
	Cursor string `json:"cursor,omitempty"`
}

func listSubmissions(ctx *plugin.Context, _ plugin.Request, in listInput) (plugin.List[submission], error) {
	if _, err := loadPage(ctx, in.Page); err != nil {
		return plugin.List[submission]{}, err
	}
	found, err := plugin.Find[submission](ctx.Storage(submissions), plugin.Query{Where: plugin.Where{"page": in.Page}, OrderBy: []string{"-createdAt"}, Cursor: in.Cursor})
	if errors.Is(err, plugin.ErrInvalid) {
		err = plugin.Invalid("The cursor is not one of this list's.")
	}
	return found, err
}

// selection is a person's submissions, a page's, or those of a person to a page.
type selection struct {
	Email string `json:"email,omitempty"`
	Page  string `json:"page,omitempty"`
}

func (s selection) where() (plugin.Where, error) {
	where, err := plugin.Where{}, ensure(s != selection{}, "Give an email address, a page, or both.")
	if s.Email != "" {
		where["email"], err = normalEmail(s.Email), checkEmail(normalEmail(s.Email))
	}
	if s.Page != "" {
		where["page"], err = s.Page, cmp.Or(err, checkID("The page", s.Page))
	}
	return where, err
}

type deletion struct {
	Deleted int `json:"deleted"`
	// More says that time ran out, and that another call goes on.
	More bool `json:"more"`
}

// deleteSubmissions takes each out of its page's figures as it goes.
func deleteSubmissions(ctx *plugin.Context, _ plugin.Request, in selection) (done deletion, _ error) {
	where, err := in.where()
	for until := time.Now().Add(plugin.MaxTimeout / 2); err == nil; {
		var found plugin.List[submission]
		if found, err = plugin.Find[submission](ctx.Storage(submissions), plugin.Query{Where: where, Limit: 250}); err != nil || len(found.Items) == 0 {
			break
		}
		if done.More = time.Now().After(until); done.More {
			break
		}
		if err = ctx.Commit(erasing(found.Items)...); err == nil {
			done.Deleted += len(found.Items)
		} else if errors.Is(err, plugin.ErrChanged) {
			err = nil // somebody else has deleted one, so look again
		}
	}
	return done, err
}

func erasing(all []submission) (writes []plugin.Write) {
	byPage := map[string]tally{}
	for _, s := range all {
		if byPage[s.Page] == nil {
			byPage[s.Page] = tally{}
			writes = append(writes, counting(s.Page, byPage[s.Page]))
		}
		s.addTo(byPage[s.Page], -1)
		writes = append(writes, plugin.Write{Collection: submissions, ID: s.ID, Delete: true, IfPresent: true})
	}
	return writes
}

type exportInput struct {
	Page string `json:"page"`
	// From and To are days in UTC, both included.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
}

func export(ctx *plugin.Context, _ plugin.Request, in exportInput) (plugin.Response, error) {
	from, to := cmp.Or(in.From, "0001-01-01"), cmp.Or(in.To, "9999-12-31")
	_, badFrom := time.Parse(time.DateOnly, from)
	_, badTo := time.Parse(time.DateOnly, to)
	p, err := loadPage(ctx, in.Page)
	if err := cmp.Or(err, ensure(badFrom == nil && badTo == nil, "from and to must be dates, such as 2026-01-31.")); err != nil {
		return plugin.Response{}, err
	}
	query := plugin.Query{Where: plugin.Where{"page": p.ID, "createdAt": plugin.Range{Gte: from, Lte: to + "T23:59:59.999Z"}}, OrderBy: []string{"createdAt"}, Limit: 1000}
	header := []string{"reference", "created_at", "name", "email", "postal_code", "comment", "updates", "region", "variant", "intended_amount", "currency"}
	return plugin.CSV(p.ID+".csv", header, func(yield func([]string, error) bool) {
		for s, err := range plugin.Every[submission](ctx.Storage(submissions), query) {
			amount := ""
			if p.Kind == donation {
				amount = s.Hundredths.String()
			}
			if !yield([]string{s.ID, s.CreatedAt, s.Name, s.Email, s.PostalCode, s.Comment, strconv.FormatBool(s.Updates), string(s.Region), s.Variant, amount, s.Currency}, err) {
				return
			}
		}
	})
}
