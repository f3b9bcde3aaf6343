package fieldtypes

import (
	"encoding/json"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// dateType is a day of the calendar. It has no time zone, so it is the same day everywhere.
func dateType() Type {
	return Type{
		Name: "date", Storage: contracts.StoreDate, Kind: "date", Indexable: true, InRepeater: true,
		TypeScript: always("string"), parse: parseDate,
	}
}

func parseDate(v value) json.RawMessage {
	text, ok := decode[string](v, "a string")
	if !ok {
		return nil
	}
	if day, err := time.Parse(time.DateOnly, text); err != nil || day.Year() < 1 {
		return v.refuse(contracts.IssueInvalidFormat, "must be a date, such as 2030-03-01")
	}
	return contracts.JSONString(text)
}
