package fieldtypes

import (
	"encoding/json"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// referenceType is one end of a relation. It has no column: its links are in a table of their own.
func referenceType() Type {
	return Type{
		Name: "reference", Storage: contracts.StoreLinks, Kind: "reference", TypeScript: always("unknown"),
		parse: func(v value) json.RawMessage {
			return v.refuse(contracts.IssueInvalidValue, "is a reference: send its entries in references, not in data")
		},
	}
}
