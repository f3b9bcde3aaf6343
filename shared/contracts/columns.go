package contracts

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
)

// List is a list that is kept as JSON in one column. It is never null.
type List[T any] []T

// MarshalJSON implements json.Marshaler.
func (l List[T]) MarshalJSON() ([]byte, error) { return EncodeJSON(append([]T{}, l...)) }

// Value implements driver.Valuer.
func (l List[T]) Value() (driver.Value, error) { return jsonValue(l) }

func jsonValue(value any) (driver.Value, error) {
	text, err := EncodeJSON(value)
	return string(text), err
}

// Scan implements sql.Scanner.
func (l *List[T]) Scan(source any) error { return ScanJSON(source, (*[]T)(l)) }

// ScanJSON reads a column of JSON text. Null leaves target alone.
func ScanJSON(source, target any) error {
	var text sql.Null[[]byte]
	if err := text.Scan(source); err != nil || !text.Valid {
		return err
	}
	return json.Unmarshal(text.V, target)
}

// Owned is what every thing in a site has.
type Owned struct {
	ID        string `json:"id"`
	SiteID    string `json:"-"`
	CreatedAt Time   `json:"createdAt"`
	UpdatedAt Time   `json:"updatedAt"`
}

// Own begins a new thing in the actor's site.
func (k Kernel) Own(who Actor) Owned {
	now := k.Now()
	return Owned{ID: NewID(), SiteID: who.SiteID, CreatedAt: now, UpdatedAt: now}
}

// Key is the thing's id.
func (o Owned) Key() string { return o.ID }
