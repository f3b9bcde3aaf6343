package rest

import (
	"errors"
	"net/http"
	"regexp"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

var (
	missingProperty = regexp.MustCompile(`^expected required property (\S+) to be present$`)
	wrongType       = regexp.MustCompile(`^(?:expected|invalid) (string|boolean|number|integer|array|object)$`)
	// What jsonguard.Unmarshal says, which huma passes on as text.
	undecodable = regexp.MustCompile(`^(\S+) (must be .*)$`)
)

// newHumaError puts huma's own refusals in our envelope. It leaves out the values, which huma echoes.
func newHumaError(status int, message string, details ...error) huma.StatusError {
	if status >= http.StatusInternalServerError {
		return FailureOf(errors.Join(append(details, errors.New(message))...))
	}
	var issues contracts.Issues
	for _, err := range details {
		if detail, ok := errors.AsType[*huma.ErrorDetail](err); ok {
			addIssue(&issues, detail)
		}
	}
	if len(issues) == 0 {
		return FailureOf(contracts.InvalidJSON.Errorf("This route needs a JSON body."))
	}
	return FailureOf(issues.Err())
}

func addIssue(issues *contracts.Issues, detail *huma.ErrorDetail) {
	// body.fields[2].slug becomes fields.2.slug.
	_, path, _ := strings.Cut(strings.NewReplacer("[", ".", "]", "").Replace(detail.Location), ".")
	if found := missingProperty.FindStringSubmatch(detail.Message); found != nil {
		issues.Add(strings.TrimPrefix(path+"."+found[1], "."), contracts.IssueRequired, "is required")
	} else if found := wrongType.FindStringSubmatch(detail.Message); found != nil && path == "" {
		issues.Add("", contracts.IssueInvalidType, "The body must be a JSON %s.", found[1])
	} else if found != nil {
		issues.Add(path, contracts.IssueInvalidType, "must be of the type %s", found[1])
	} else if detail.Message == "unexpected property" {
		issues.Add(contracts.Excerpt(path), contracts.IssueUnknownField, "is not a key of this body")
	} else if found := undecodable.FindStringSubmatch(detail.Message); found != nil && path == "" {
		issues.Add(found[1], contracts.IssueInvalidType, "%s", found[2])
	} else {
		issues.Add(path, contracts.IssueInvalidValue, "is not valid: %s", detail.Message)
	}
}

func refusalOfJSON(err error) error {
	fault, ok := errors.AsType[*jsonguard.Error](err)
	if !ok || fault.Fault == jsonguard.Syntax {
		return contracts.InvalidJSON.Errorf("The body is %v.", err)
	}
	code := contracts.IssueInvalidFormat
	if fault.Fault == jsonguard.TooDeep {
		code = contracts.IssueTooBig
	}
	// The path of an entry's value starts at its field.
	return contracts.ValidationError.At(strings.TrimPrefix(fault.Path, "data."), code, "%s", fault.Reason)
}
