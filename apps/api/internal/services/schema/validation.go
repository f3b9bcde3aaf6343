package schema

import (
	"fmt"
	"regexp"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	maxPatternLength = 1000
	maxSubFields     = 100
)

var mimeTypePattern = regexp.MustCompile(`^\w[\w.+-]*/[\w.+-]*$`)

// checkValidation refuses rules that contradict each other or cannot be applied.
func checkValidation(rules contracts.Validation, issues *contracts.Issues) {
	checkBounds("min", rules.Min, "max", rules.Max, issues)
	checkBounds("minLength", rules.MinLength, "maxLength", rules.MaxLength, issues)
	checkBounds("minItems", rules.MinItems, "maxItems", rules.MaxItems, issues)
	checkCount("minLength", rules.MinLength, issues)
	checkCount("maxLength", rules.MaxLength, issues)
	checkCount("minItems", rules.MinItems, issues)
	checkCount("maxItems", rules.MaxItems, issues)

	if len(rules.Pattern) > maxPatternLength {
		issues.Add("validation.pattern", contracts.IssueTooBig, "must be at most %d bytes long", maxPatternLength)
	} else if _, err := regexp.Compile(rules.Pattern); err != nil {
		issues.Add("validation.pattern", contracts.IssueInvalidFormat, "must be a regular expression without look-around or back-references (%v)", err)
	}
	for i, mimeType := range rules.AllowedMimeTypes {
		if !mimeTypePattern.MatchString(mimeType) {
			issues.Add(fmt.Sprint("validation.allowedMimeTypes.", i), contracts.IssueInvalidFormat, "must be a type such as image/png, or a prefix such as image/")
		}
	}
	checkSubFields(rules.SubFields, issues)
}

func checkBounds[T int | float64](minName string, least *T, maxName string, most *T, issues *contracts.Issues) {
	if least != nil && most != nil && *least > *most {
		issues.Add("validation."+maxName, contracts.IssueTooSmall, "must not be less than %s", minName)
	}
}

func checkCount(name string, count *int, issues *contracts.Issues) {
	if count != nil && *count < 0 {
		issues.Add("validation."+name, contracts.IssueTooSmall, "must not be negative")
	}
}

func checkSubFields(subFields []contracts.SubField, issues *contracts.Issues) {
	if len(subFields) > maxSubFields {
		issues.Add("validation.subFields", contracts.IssueTooBig, "must have at most %d items", maxSubFields)
		return
	}
	seen := map[string]bool{}
	for i, sub := range subFields {
		path := fmt.Sprint("validation.subFields.", i)
		checkSlug(path+".slug", sub.Slug, issues)
		issues.RequireText(path+".label", sub.Label, maxLabelLength)
		checkType(path+".type", sub.Type, func(t fieldtypes.Type) bool { return t.InRepeater }, issues)
		if refusePrivate(path+".private", sub.Private, issues); seen[sub.Slug] {
			issues.Add(path+".slug", contracts.IssueNotUnique, "is taken by another sub-field")
		}
		seen[sub.Slug] = true
	}
}

// refusePrivate is for a part of a field. Ignoring the flag would publish what was meant to be kept back.
func refusePrivate(path string, private bool, issues *contracts.Issues) {
	if private {
		issues.Add(path, contracts.IssueInvalidValue, "is possible only for a whole field")
	}
}
