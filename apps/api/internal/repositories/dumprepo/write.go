package dumprepo

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/pluginhost"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Write writes a line with the names of a table's columns, and then one with each row's values. It counts the rows.
func (r Tables) Write(ctx context.Context, w io.Writer, table contracts.Table) (count int, err error) {
	q := r.Conn(ctx).NewSelect().TableExpr("?", nameOf(table))
	if table.SiteID != "" {
		q.Where("site_id = ?", table.SiteID)
	}
	switch table.System {
	case "media":
		q.Where("status = ?", contracts.MediaReady)
	case "plugin_records":
		q.Where("collection <> ?", pluginhost.LayoutCollection) // without it, their keys are made again
	case "comments":
		q.OrderExpr("parent_id IS NOT NULL") // a reply needs its parent
	}
	rows, err := q.Rows(ctx)
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	columns, err := rows.ColumnTypes()
	if err != nil {
		return 0, err
	}
	values, targets := make([]any, len(columns)), make([]any, len(columns))
	for i, column := range columns {
		values[i], targets[i] = column.Name(), &values[i]
	}
	var line []byte
	for more := true; more && err == nil; {
		line = append(line[:0], '[')
		for i := 0; err == nil && i < len(values); i++ {
			line, err = appendValue(line, values[i], columns[i].DatabaseTypeName() == "DATE")
			line = append(line, ',')
		}
		if err == nil {
			_, err = w.Write(append(line[:len(line)-1], "]\n"...))
		}
		if more = err == nil && rows.Next(); more {
			count, err = count+1, rows.Scan(targets...)
		}
	}
	return count, cmp.Or(err, rows.Err())
}

// appendValue writes what SQLite would hold: truth as 1 or 0, and times as text.
func appendValue(line []byte, value any, isDate bool) ([]byte, error) {
	switch value := value.(type) {
	case nil:
		return append(line, "null"...), nil
	case string:
		return contracts.AppendJSONString(line, value), nil
	case int64:
		return strconv.AppendInt(line, value, 10), nil
	case float64:
		return strconv.AppendFloat(line, value, 'e', -1, 64), nil
	case bool:
		return append(line, map[bool]byte{false: '0', true: '1'}[value]), nil
	case time.Time:
		if isDate {
			return contracts.AppendJSONString(line, value.Format(time.DateOnly)), nil
		}
		return contracts.TimeOf(value).AppendJSON(line), nil
	}
	return line, fmt.Errorf("cannot write a value of the type %T", value)
}
