package contentrepo

import (
	"encoding/json"
	"fmt"
	"strconv"
	"time"
	"unsafe"

	"github.com/uptrace/bun"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// toSQL turns a checked JSON value into an argument for its column.
func toSQL(storage contracts.Storage, value json.RawMessage) (any, error) {
	if contracts.NoValue(value) {
		return nil, nil
	}
	switch storage {
	case contracts.StoreJSON:
		return string(value), nil
	case contracts.StoreInteger:
		return decode[int64](value)
	case contracts.StoreBoolean:
		return decode[bool](value)
	case contracts.StoreNumber:
		number, err := decode[float64](value)
		return double(number), err
	default:
		return decode[string](value)
	}
}

// double has an exponent, so that neither database takes it for an integer.
func double(number float64) bun.Safe { return bun.Safe(strconv.FormatFloat(number, 'e', 16, 64)) }

func decode[T any](value json.RawMessage) (decoded T, err error) {
	err = json.Unmarshal(value, &decoded)
	return decoded, err
}

// cell reads a column back as JSON, the same from both databases.
type cell struct {
	storage contracts.Storage
	value   json.RawMessage
}

// Scan implements sql.Scanner.
func (c *cell) Scan(source any) (err error) {
	switch source := source.(type) {
	case nil:
		c.value = nil
	case string:
		if c.storage == contracts.StoreJSON {
			// The driver made this string for us alone, and nobody writes to a value, so a large one need not be copied.
			c.value = unsafe.Slice(unsafe.StringData(source), len(source))
		} else {
			c.value = contracts.JSONString(source)
		}
	case int64:
		if c.storage == contracts.StoreBoolean {
			c.value = strconv.AppendBool(nil, source != 0)
		} else {
			c.value = strconv.AppendInt(nil, source, 10)
		}
	case time.Time:
		if c.storage == contracts.StoreDate {
			c.value = contracts.JSONString(source.Format(time.DateOnly))
		} else {
			c.value = contracts.JSONString(contracts.TimeOf(source).String())
		}
	case bool, float64:
		c.value, err = json.Marshal(source)
	default:
		err = fmt.Errorf("cannot read %s from %T", c.storage, source)
	}
	return err
}
