package fieldtypes

import (
	"encoding/json"
	"fmt"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// value is a piece of input being checked.
type value struct {
	raw    json.RawMessage
	path   string
	rules  contracts.Validation
	issues *contracts.Issues
}

// refuse records a fault, and returns nothing to store.
func (v value) refuse(code contracts.IssueCode, format string, args ...any) json.RawMessage {
	v.issues.Add(v.path, code, format, args...)
	return nil
}

// child is a part of v, under the same rules.
func (v value) child(key any, raw json.RawMessage) value {
	v.path, v.raw = fmt.Sprint(v.path, ".", key), raw
	return v
}

// decode reads v as a T, with no coercion. expected completes "must be".
func decode[T any](v value, expected string) (decoded T, ok bool) {
	if contracts.NoValue(v.raw) || json.Unmarshal(v.raw, &decoded) != nil {
		v.refuse(contracts.IssueInvalidType, "must be %s", expected)
		return decoded, false
	}
	return decoded, true
}

type object = map[string]json.RawMessage

// items reads v as an array, and applies minItems and maxItems.
func (v value) items() []value {
	// Every save and every publication comes through here, and encoding/json would read the whole value twice.
	whole := gjson.ParseBytes(v.raw)
	if !whole.IsArray() || !gjson.ValidBytes(v.raw) {
		v.refuse(contracts.IssueInvalidType, "must be an array")
		return nil
	}
	var raws []json.RawMessage
	whole.ForEach(func(_, item gjson.Result) bool {
		raws = append(raws, json.RawMessage(item.Raw))
		return true
	})
	if least := v.rules.MinItems; least != nil && len(raws) < *least {
		v.refuse(contracts.IssueTooSmall, "must have at least %d items", *least)
	}
	if most := v.rules.MaxItems; most != nil && len(raws) > *most {
		v.refuse(contracts.IssueTooBig, "must have at most %d items", *most)
	}
	if len(raws) > maxItems {
		v.refuse(contracts.IssueTooBig, "must have at most %d items", maxItems)
		return nil
	}
	items := make([]value, len(raws))
	for i, raw := range raws {
		items[i] = v.child(i, raw)
	}
	return items
}

// maxItems bounds every list, so that checking one is quick.
const maxItems = 50_000

// asGiven is v with nothing changed but the space between its tokens.
func (v value) asGiven() json.RawMessage {
	compact, err := contracts.EncodeJSON(v.raw)
	if err != nil {
		return v.refuse(contracts.IssueInvalidFormat, "is not valid JSON")
	}
	return compact
}
