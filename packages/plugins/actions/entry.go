package actions

import (
	"cmp"
	"encoding/json"
	"net/http"
	"net/mail"
	"slices"
	"strconv"
	"strings"

	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

// entry is a form as it was sent, or the same as JSON.
type entry struct {
	Page    string `json:"page"`
	Variant string `json:"variant,omitempty"`
	Visitor string `json:"visitor,omitempty"`
	Embed   bool   `json:"embed,omitempty"`
	Token   string `json:"cf-turnstile-response,omitempty"`

	Name       string `json:"name,omitempty"`
	Email      string `json:"email,omitempty"`
	PostalCode string `json:"postalCode,omitempty"`
	Comment    string `json:"comment,omitempty"`
	Updates    bool   `json:"updates,omitempty"`
	// Amount is a number or a text. The form's may be "other", for OtherAmount.
	Amount      json.RawMessage `json:"amount,omitempty"`
	OtherAmount string          `json:"otherAmount,omitempty"`
}

// Chosen is the amount as text.
func (e entry) Chosen() string { return strings.Trim(string(e.Amount), `"`) }

func (e entry) amount() string {
	if chosen := e.Chosen(); chosen != "" && chosen != "other" {
		return chosen
	}
	return e.OtherAmount
}

// among keeps an amount in sight when the form comes back with other suggestions.
func (e entry) among(suggested []int64) entry {
	if whole, err := strconv.ParseInt(e.Chosen(), 10, 64); err != nil || !slices.Contains(suggested, whole) {
		e.OtherAmount, e.Amount = e.amount(), json.RawMessage(`"other"`)
	}
	return e
}

// refusal is why an entry was not taken.
type refusal struct {
	status  int
	code    string
	Message string
	Issues  []issue
}

type issue struct {
	Path    string `json:"path"`
	Message string `json:"message"`
}

// asJSON is the usual envelope, with details that a plugin.Error has no room for.
func (r refusal) asJSON() (plugin.Response, error) {
	problem := map[string]any{"code": r.code, "message": r.Message}
	if r.Issues != nil {
		problem["details"] = map[string]any{"issues": r.Issues}
	}
	body, err := plugin.Encode(map[string]any{"success": false, "error": problem})
	return plugin.Response{Status: r.status, ContentType: "application/json", Body: body}, err
}

func normalEmail(email string) string { return strings.ToLower(strings.TrimSpace(email)) }

func checkEmail(email string) error {
	parsed, err := mail.ParseAddress(email)
	hasDomain := strings.Contains(email[strings.LastIndexByte(email, '@')+1:], ".")
	return ensure(err == nil && parsed.Address == email && hasDomain && len(email) <= 254, "Enter an email address, such as name@example.com.")
}

// read checks every field, so that one reply names every problem.
func (e entry) read(v visit) (submission, *refusal) {
	s := submission{
		Page: v.page.ID, Variant: v.variant.ID, Region: v.region, Updates: e.Updates, Name: strings.TrimSpace(e.Name), Email: normalEmail(e.Email),
		PostalCode: strings.TrimSpace(e.PostalCode), Comment: strings.TrimSpace(strings.ReplaceAll(e.Comment, "\r\n", "\n")),
	}
	refused := refusal{status: http.StatusBadRequest, code: "VALIDATION_ERROR"}
	note := func(path string, err error) {
		if err != nil {
			refused.Issues = append(refused.Issues, issue{path, err.Error()})
			refused.Message = strings.TrimSpace(refused.Message + " " + err.Error())
		}
	}
	if v.page.Kind == donation {
		amount, err := parseMoney(e.amount(), v.campaign.Currency)
		s.Hundredths, s.Currency = amount, v.campaign.Currency
		note("amount", err)
	} else {
		s.Signer = s.Email
	}
	note("name", cmp.Or(ensure(s.Name != "", "Enter your name."), checkLine("Your name", s.Name, 200)))
	note("email", checkEmail(s.Email))
	note("postalCode", checkLine("The postal code", s.PostalCode, 20))
	note("comment", checkText("Your comment", s.Comment, 2000))
	if refused.Issues != nil {
		return s, &refused
	}
	return s, nil
}
