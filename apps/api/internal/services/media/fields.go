package media

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// An entry stores a file's id and what it says of it itself. The rest is filled in
// from the library on every read, so a new alt text or a replaced file shows everywhere.

// Accept checks the files that changes name, and strips what the library will fill
// in. One that the entry named before passes, even if it has been deleted since.
func (s *Service) Accept(ctx context.Context, c contracts.Collection, changes, before contracts.Data, issues *contracts.Issues) error {
	library, err := s.named(ctx, c, changes)
	if err != nil || library == nil {
		return err
	}
	earlier := mentions(c, before)
	eachMention(c, changes, func(m mention) json.RawMessage {
		item, found := library[m.id]
		switch {
		case m.inRichText():
		case found:
			checkKind(m, item, issues)
			return strip(m.value, item)
		case !slices.ContainsFunc(earlier, func(old mention) bool { return old.id == m.id }):
			issues.Add(m.path, contracts.IssueInvalidValue, "names no file in this site's library")
		}
		return m.value
	})
	return nil
}

func checkKind(m mention, item contracts.Media, issues *contracts.Issues) {
	allowed := m.holder.Rules().AllowedMimeTypes
	if len(allowed) == 0 && m.holder.Type == "image" {
		allowed = []string{"image/"}
	}
	covers := func(rule string) bool {
		rule = strings.ToLower(rule)
		return item.MimeType == rule || strings.HasSuffix(rule, "/") && strings.HasPrefix(item.MimeType, rule)
	}
	if len(allowed) > 0 && !slices.ContainsFunc(allowed, covers) {
		issues.Add(m.path, contracts.IssueInvalidValue, "must be of the type %s, and is %s", strings.Join(allowed, " or "), item.MimeType)
	}
}

// facts is what the library says of a file, in a field's own keys.
func facts(item contracts.Media) map[string]any {
	return map[string]any{
		"provider": "local", "filename": item.Filename, "mimeType": item.MimeType, "size": item.Size, "width": item.Width, "height": item.Height,
		"blurhash": item.Blurhash, "dominantColor": item.DominantColor, "meta.storageKey": item.StorageKey,
	}
}

// suggestions is what an entry may say differently.
func suggestions(item contracts.Media) map[string]any {
	return map[string]any{"alt": item.Alt, "caption": item.Caption, "focalX": item.FocalX, "focalY": item.FocalY}
}

func strip(value json.RawMessage, item contracts.Media) json.RawMessage {
	if value[0] != '{' {
		return value
	}
	for key := range facts(item) {
		value, _ = sjson.DeleteBytes(value, key) // the paths are our own
	}
	// Sent back as it was read, a suggestion has not become the entry's own.
	for key, suggested := range suggestions(item) {
		if text, _ := json.Marshal(suggested); gjson.GetBytes(value, key).Value() == gjson.ParseBytes(text).Value() {
			value, _ = sjson.DeleteBytes(value, key)
		}
	}
	if gjson.GetBytes(value, "meta").Raw == "{}" {
		value, _ = sjson.DeleteBytes(value, "meta")
	}
	value, _ = sjson.DeleteBytes(value, "url")
	return value
}

// Present fills in the files that some entries name, in place. For readers each
// gets a ready url, and one that has been deleted is left out.
func (s *Service) Present(ctx context.Context, c contracts.Collection, forReaders bool, all ...contracts.Data) error {
	if forReaders {
		s.completeLinks(c, all)
	}
	library, err := s.named(ctx, c, all...)
	if err != nil || library == nil {
		return err
	}
	for _, data := range all {
		eachMention(c, data, func(m mention) json.RawMessage {
			item, found := library[m.id]
			if !found && forReaders && !m.inRichText() {
				return contracts.Null()
			}
			if !found || m.inRichText() && !forReaders {
				return m.value
			}
			return s.fill(m, item, forReaders)
		})
		maps.DeleteFunc(data, func(_ string, value json.RawMessage) bool { return contracts.NoValue(value) })
	}
	return nil
}

var pathToFile = regexp.MustCompile(`(?:"(?:href|url|link)":"|=\\"|='|, |url\((?:\\"|')?)` + contracts.MediaFilePath)

// completeLinks gives rich text's links to the library this server's origin, since readers see them on another.
func (s *Service) completeLinks(c contracts.Collection, all []contracts.Data) {
	path := []byte(contracts.MediaFilePath)
	for i := range c.Stored {
		for _, data := range all {
			if f := &c.Stored[i]; f.Type == "portableText" && bytes.Contains(data[f.Slug], path[len("/api"):]) {
				data[f.Slug] = pathToFile.ReplaceAllFunc(data[f.Slug], func(found []byte) []byte {
					return slices.Concat(bytes.TrimSuffix(found, path), []byte(s.PublicURL), path)
				})
			}
		}
	}
}

func (s *Service) fill(m mention, item contracts.Media, withURL bool) json.RawMessage {
	value, known := m.value, facts(item)
	if value[0] != '{' {
		value = json.RawMessage(`{"id":"` + item.ID + `"}`)
	}
	for key, suggested := range suggestions(item) {
		if !gjson.GetBytes(value, key).Exists() {
			known[key] = suggested
		}
	}
	if withURL {
		known["url"] = s.PublicURL + contracts.MediaFilePath + item.StorageKey
	}
	for _, key := range slices.Sorted(maps.Keys(known)) {
		if text, _ := contracts.EncodeJSON(known[key]); !contracts.NoValue(text) {
			if filled, err := sjson.SetRawBytes(value, key, text); err == nil {
				value = filled
			}
		}
	}
	return value
}

// Addresses implements entries.Files.
func (s *Service) Addresses(ctx context.Context, siteID string, ids ...string) (map[string]string, error) {
	items, err := s.ready(ctx, siteID, ids)
	addresses := make(map[string]string, len(items))
	for _, item := range items {
		addresses[item.ID] = s.PublicURL + contracts.MediaFilePath + item.StorageKey
	}
	return addresses, err
}
