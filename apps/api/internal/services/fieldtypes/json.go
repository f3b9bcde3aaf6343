package fieldtypes

import "github.com/pilcrow-cms/pilcrow/shared/contracts"

// jsonType is any JSON, kept with its key order and its digits.
func jsonType() Type {
	return Type{Name: "json", Storage: contracts.StoreJSON, Kind: "json", TypeScript: always("unknown"), parse: value.asGiven}
}
