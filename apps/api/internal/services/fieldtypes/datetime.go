package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func datetimeType() Type {
	return Type{
		Name: "datetime", Storage: contracts.StoreTime, Kind: "datetime", Indexable: true, InRepeater: true,
		TypeScript: always("string"), parse: parseDatetime,
	}
}

func parseDatetime(v value) json.RawMessage {
	text, ok := decode[string](v, "a string")
	if !ok {
		return nil
	}
	instant, err := contracts.ParseTime(text)
	if err != nil {
		return v.refuse(contracts.IssueInvalidFormat, "%v", err)
	}
	return contracts.JSONString(instant.String())
}
