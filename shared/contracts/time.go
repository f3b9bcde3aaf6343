package contracts

import (
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// Fixed width and always UTC, so that text order is time order.
const timeLayout = "2006-01-02T15:04:05.000Z"

// Time is an instant to the millisecond, with one spelling on the wire and in
// both databases. The zero value means "not set", and is null in both.
type Time struct {
	millis int64
	set    bool
}

// Clock tells the time.
type Clock func() time.Time

// Now is the present.
func (c Clock) Now() Time { return TimeOf(c()) }

// TimeOf truncates t to the millisecond.
func TimeOf(t time.Time) Time { return Time{millis: t.UnixMilli(), set: true} }

// ParseTime reads ISO 8601 with Z or an offset; seconds are optional.
func ParseTime(text string) (Time, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00"} {
		if t, err := time.Parse(layout, text); err == nil {
			if year := t.UTC().Year(); year < 1 || year > 9999 {
				return Time{}, errors.New("must fall in the years 1 to 9999")
			}
			return TimeOf(t), nil
		}
	}
	return Time{}, errors.New("must be a date and time with Z or an offset, such as 2030-03-01T08:00:00Z")
}

// IsZero reports whether the time is not set.
func (t Time) IsZero() bool { return !t.set }

// After reports whether t is later than u.
func (t Time) After(u Time) bool { return t.millis > u.millis }

// Add returns t+d.
func (t Time) Add(d time.Duration) Time { return TimeOf(t.Std().Add(d)) }

// Std returns the instant in UTC.
func (t Time) Std() time.Time { return time.UnixMilli(t.millis).UTC() }

// Ptr is Std, or nil for the zero Time.
func (t Time) Ptr() *time.Time {
	if t.IsZero() {
		return nil
	}
	return new(t.Std())
}

func (t Time) String() string {
	if !t.set {
		return ""
	}
	return t.Std().Format(timeLayout)
}

// MarshalJSON implements json.Marshaler.
func (t Time) MarshalJSON() ([]byte, error) { return t.AppendJSON(nil), nil }

// AppendJSON is MarshalJSON onto the end of out.
func (t Time) AppendJSON(out []byte) []byte {
	if !t.set {
		return append(out, "null"...)
	}
	return append(t.Std().AppendFormat(append(out, '"'), timeLayout), '"')
}

// UnmarshalJSON implements json.Unmarshaler.
func (t *Time) UnmarshalJSON(raw []byte) error {
	var source any
	if err := json.Unmarshal(raw, &source); err != nil {
		return err
	}
	return t.Scan(source)
}

// Value implements driver.Valuer.
func (t Time) Value() (driver.Value, error) {
	if !t.set {
		return nil, nil
	}
	return t.String(), nil
}

// Scan implements sql.Scanner.
func (t *Time) Scan(source any) (err error) {
	switch source := source.(type) {
	case nil:
		*t = Time{}
	case time.Time:
		*t = TimeOf(source)
	case string:
		*t, err = ParseTime(source)
	default:
		err = fmt.Errorf("cannot read a time from %T", source)
	}
	return err
}

// Time reads an optional time from input: "" is no time.
func (is *Issues) Time(path, text string) Time {
	if text == "" {
		return Time{}
	}
	t, err := ParseTime(text)
	if err != nil {
		is.Add(path, IssueInvalidFormat, "%v", err)
	}
	return t
}

// Period reads the two ends of an inclusive range. Each is optional, and a bare
// date stands for that whole day in UTC.
func (is *Issues) Period(fromPath, from, toPath, to string) (Time, Time) {
	if len(from) == len(time.DateOnly) {
		from += "T00:00:00Z"
	}
	if len(to) == len(time.DateOnly) {
		to += "T23:59:59.999Z"
	}
	return is.Time(fromPath, from), is.Time(toPath, to)
}
