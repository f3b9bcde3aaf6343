package delivery_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/delivery"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func FuzzAnEntryIsWrittenAsEncodingJSONWould(f *testing.F) {
	for _, text := range []string{"", "plain", `"quoted\" <b>&`, "line\nbreak\x7f", "é🐟\u2028", "\xff"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		value, _ := contracts.EncodeJSON(text)
		bare := delivery.PublicEntry{ID: text, Slug: contracts.NullString(text), Data: contracts.Data{}}
		full := delivery.PublicEntry{
			Type: text, Locale: text, TranslationGroup: text, PublishedAt: contracts.TimeOf(time.Now()), Data: contracts.Data{"b": value, "a": json.RawMessage(`[1.0]`)},
			Terms: map[string][]delivery.PublicTerm{"tag": {{Label: text}}}, Bylines: []delivery.PublicByline{{Bio: text}}, SEO: &contracts.SEO{NoIndex: true},
		}
		all := []delivery.PublicEntry{bare, full}
		if want, _ := contracts.EncodeJSON(all); string(delivery.AppendList(nil, all)) != string(want) {
			t.Errorf(" got %s\nwant %s", delivery.AppendList(nil, all), want)
		}
	})
}
