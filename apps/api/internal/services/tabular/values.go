package tabular

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/intake"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/media"
	"github.com/pilcrow-cms/pilcrow/packages/jsonguard"
	"github.com/pilcrow-cms/pilcrow/packages/portabletext/fromhtml"
	"github.com/pilcrow-cms/pilcrow/packages/sheets"
	"github.com/pilcrow-cms/pilcrow/packages/spelling"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// value reads a cell that is not blank as JSON of a field's type. The field's own rules come afterwards.
func (in *importer) value(notes *contracts.Report, row string, f contracts.Field, cell sheets.Cell) (json.RawMessage, error) {
	if cell.JSON != nil && (f.Type == "json" || f.Storage == contracts.StoreJSON && cell.JSON[0] != '"') {
		return cell.JSON, nil
	}
	if cell.JSON != nil && (cell.JSON[0] == '{' || cell.JSON[0] == '[') {
		return cell.JSON, nil // for the field to refuse
	}
	switch f.Type {
	case "number", "integer":
		number, err := in.number(cell, f.Type == "integer")
		if at := strings.IndexFunc(cell.Text, func(r rune) bool { return unicode.Is(unicode.Sc, r) }); at >= 0 {
			notes.Omit(fmt.Sprintf("the sign %.1s in %s", cell.Text[at:], f.Slug), 1, "a number has no currency")
		}
		return json.RawMessage(number), err
	case "boolean":
		truth, err := truthOf(cell)
		return strconv.AppendBool(nil, truth), err
	case "date", "datetime":
		return in.date(f, cell)
	case "select":
		return contracts.JSONString(optionOf(f, cell.Text)), nil
	case "multiSelect":
		if whole := optionOf(f, cell.Text); isOption(f, whole) {
			return contracts.EncodeJSON([]string{whole})
		}
		return contracts.EncodeJSON(contracts.Map(listOf(cell), func(item string) string { return optionOf(f, item) }))
	case "portableText":
		return richText(notes, row, f, cell.Text)
	case "geo":
		if parts := place.FindStringSubmatch(cell.Text); parts != nil {
			return jsonOf(fmt.Sprintf(`{"lat":%s,"lng":%s}`, parts[1], parts[2]))
		}
	case "image", "file":
		if text := strings.TrimSpace(cell.Text); fieldtypes.IsLink(text) {
			return intake.FileValue(contracts.Media{}, intake.Remote{URL: text}), nil
		} else if contracts.IsID(text) {
			return contracts.JSONString(text), nil
		}
	}
	if f.Storage == contracts.StoreJSON {
		return jsonOf(cmp.Or(cell.Number, cell.Text))
	}
	return contracts.JSONString(cell.Text), nil
}

var (
	place  = regexp.MustCompile(`^\s*(-?[\d.]+)\s*[,; ]\s*(-?[\d.]+)\s*$`)
	markup = regexp.MustCompile(`(?i)</(?:p|div|h\d|li|a|b|i|em|strong|span|table|blockquote|pre|figure)>|<(?:br|hr|img)[\s/>]`)
)

func jsonOf(text string) (json.RawMessage, error) {
	clean, err := jsonguard.Clean([]byte(strings.TrimSpace(text)), contracts.MaxJSONDepth)
	if err != nil {
		return nil, fmt.Errorf("%q must be JSON, and is %w", contracts.Excerpt(text), err)
	}
	return clean, nil
}

// richText takes Portable Text, HTML or plain paragraphs.
func richText(notes *contracts.Report, row string, f contracts.Field, text string) (json.RawMessage, error) {
	switch bare := strings.TrimSpace(text); {
	case bare == "[]" || strings.HasPrefix(bare, "[") && strings.Contains(bare, `"_type"`):
		return jsonOf(bare)
	case markup.MatchString(text):
		return intake.RichText(notes, row, text, fromhtml.Options{})
	}
	converted, _ := fieldtypes.Convert(contracts.FieldOptions{Type: "text"}, contracts.FieldOptions{Type: f.Type}, contracts.JSONString(text))
	return converted, nil
}

func truthOf(cell sheets.Cell) (bool, error) {
	truth, known := spelling.ReadTruth(cmp.Or(cell.Number, cell.Text))
	if !known {
		return false, fmt.Errorf("%q is neither true nor false", contracts.Excerpt(cell.Text))
	}
	return truth, nil
}

func (in *importer) date(f contracts.Field, cell sheets.Cell) (json.RawMessage, error) {
	at, err := in.instant(cell)
	if f.Type == "datetime" {
		return contracts.JSONString(contracts.TimeOf(at).String()), err
	}
	if hour, minute, second := at.Clock(); err == nil && hour+minute+second > 0 {
		err = fmt.Errorf("%q has a time of day, which a date field would lose", contracts.Excerpt(cell.Text))
	}
	return contracts.JSONString(at.Format(time.DateOnly)), err
}

func isOption(f contracts.Field, text string) bool {
	_, found := contracts.Find(f.Rules().Options, func(option string) bool { return option == text })
	return found
}

// optionOf spells a choice as the field does.
func optionOf(f contracts.Field, text string) string {
	option, found := contracts.Find(f.Rules().Options, func(option string) bool { return contracts.Fold(option) == contracts.Fold(strings.TrimSpace(text)) })
	if !found || isOption(f, text) {
		return text
	}
	return option
}

const separators = ",;|\n"

// listOf reads a JSON array, or items between commas, semicolons, bars or line ends.
func listOf(cell sheets.Cell) (items []string) {
	if text := strings.TrimSpace(cell.Text); strings.HasPrefix(text, "[") && gjson.Valid(text) {
		return contracts.Map(gjson.Parse(text).Array(), func(item gjson.Result) string {
			return cmp.Or(item.Get("slug").Str, item.Get("byline.slug").Str, item.String())
		})
	}
	for item := range strings.FieldsFuncSeq(cell.Text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// file returns what an image or a file field is to hold. One that this library lacks is linked to, or with fetch brought in.
func (in *importer) file(ctx context.Context, notes *contracts.Report, value json.RawMessage, fetch bool) (json.RawMessage, error) {
	said := gjson.ParseBytes(value)
	file := intake.Remote{URL: cmp.Or(said.Get("src").Str, said.Get("url").Str), Labels: media.Labels{Alt: said.Get("alt").Str, Caption: said.Get("caption").Str}}
	if id := said.Get("id").Str; id != "" {
		if _, found, err := in.Media.Library.Find(ctx, in.Who.SiteID, id); found || err != nil {
			return value, err
		} else if file.URL == "" {
			return nil, contracts.NotFound.Errorf("%s is no file in this site's library", contracts.Excerpt(id))
		}
		value = intake.FileValue(contracts.Media{}, file)
	}
	if !fetch || !fieldtypes.IsWebAddress(file.URL) {
		return value, nil
	}
	item, _, err := in.Fetch(ctx, notes, file)
	if item.ID != "" {
		value = intake.FileValue(item, file)
	}
	return value, err
}
