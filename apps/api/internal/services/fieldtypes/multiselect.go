package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

func multiSelectType() Type {
	return Type{
		Name: "multiSelect", Storage: contracts.StoreJSON, Kind: "multiSelect",
		TypeScript: func(rules contracts.Validation) string { return "Array<" + optionUnion(rules) + ">" },
		parse: func(v value) json.RawMessage {
			for _, item := range v.items() {
				parseSelect(item)
			}
			return v.asGiven()
		},
	}
}
