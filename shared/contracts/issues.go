package contracts

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// IssueCode names what is wrong with one value.
type IssueCode string

// The issue codes.
const (
	IssueRequired      IssueCode = "required"
	IssueUnknownField  IssueCode = "unknown_field"
	IssueInvalidType   IssueCode = "invalid_type"
	IssueInvalidFormat IssueCode = "invalid_format"
	IssueInvalidValue  IssueCode = "invalid_value"
	IssueTooSmall      IssueCode = "too_small"
	IssueTooBig        IssueCode = "too_big"
	IssueUnknownBlock  IssueCode = "unknown_block_type"
	IssueNotUnique     IssueCode = "not_unique"
)

// A refusal stays small however much is wrong with the input.
const (
	maxIssues          = 250
	maxIssuesInMessage = 5
)

// Issue is one fault in the input.
type Issue struct {
	Path    string    `json:"path" doc:"Dotted path of the value at fault."`
	Code    IssueCode `json:"code"`
	Message string    `json:"message"`
}

// Issues collects faults, so that all are reported at once.
type Issues []Issue

// IssueDetails is the details of a refusal that names values.
type IssueDetails struct {
	Issues Issues `json:"issues"`
}

// Add records a fault. The message completes a sentence that begins with the path.
func (is *Issues) Add(path string, code IssueCode, format string, args ...any) {
	if len(*is) < maxIssues {
		*is = append(*is, Issue{Path: path, Code: code, Message: fmt.Sprintf(format, args...)})
	}
}

// CheckText records text that is too long or that a database cannot hold.
func (is *Issues) CheckText(path, text string, maxLength int) {
	switch {
	case !utf8.ValidString(text):
		is.Add(path, IssueInvalidFormat, "is not valid UTF-8")
	case strings.ContainsRune(text, 0):
		is.Add(path, IssueInvalidFormat, "contains the NUL character")
	case utf8.RuneCountInString(text) > maxLength:
		is.Add(path, IssueTooBig, "must be at most %d characters long", maxLength)
	}
}

// RequireText is CheckText for text that must not be blank.
func (is *Issues) RequireText(path, text string, maxLength int) {
	if strings.TrimSpace(text) == "" {
		is.Add(path, IssueRequired, "is required")
		return
	}
	is.CheckText(path, text, maxLength)
}

// Err returns a VALIDATION_ERROR, or nil when nothing is wrong.
func (is Issues) Err() error {
	// EmDash's clients know this one by a code of its own.
	if slices.ContainsFunc(is, func(issue Issue) bool { return issue.Code == IssueUnknownBlock }) {
		return is.As(UnsupportedFieldType)
	}
	return is.As(ValidationError)
}

// As is Err with another code.
func (is Issues) As(code Code) error {
	if len(is) == 0 {
		return nil
	}
	var sentences []string
	for _, issue := range is[:min(len(is), maxIssuesInMessage)] {
		sentences = append(sentences, strings.TrimSpace(issue.Path+" "+issue.Message))
	}
	if more := len(is) - len(sentences); more > 0 {
		sentences = append(sentences, fmt.Sprintf("and %d more", more))
	}
	return code.Errorf("%s", strings.Join(sentences, "; ")).With(IssueDetails{is})
}

// At makes a refusal with this code that names one value.
func (c Code) At(path string, code IssueCode, format string, args ...any) error {
	var issues Issues
	issues.Add(path, code, format, args...)
	return issues.As(c)
}

// Invalid is the refusal of one value.
func Invalid(path, format string, args ...any) error {
	return ValidationError.At(path, IssueInvalidValue, format, args...)
}

// Excerpt shortens input for quoting in a message.
func Excerpt(text string) string {
	const maxBytes = 80
	if len(text) <= maxBytes {
		return text
	}
	return strings.ToValidUTF8(text[:maxBytes], "") + "…"
}

// Path joins keys and indexes with dots.
func Path(parts ...any) string {
	return strings.Trim(strings.Join(Map(parts, func(part any) string { return fmt.Sprint(part) }), "."), ".")
}

// OneOf records a value that is not among the choices.
func (is *Issues) OneOf(path, value string, choices ...string) {
	if !slices.Contains(choices, value) {
		is.Add(path, IssueInvalidValue, "must be one of: %s", strings.Trim(strings.Join(choices, ", "), ", "))
	}
}
