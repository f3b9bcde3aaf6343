package dumprepo

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/repositories/schemarepo"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
	"github.com/pilcrow-cms/pilcrow/shared/db"
)

const (
	// An entry has at most 8 MB, which escapes can multiply.
	maxLineBytes                    = 64 << 20
	valuesPerInsert, bytesPerInsert = 900, 1 << 20
)

func damaged(format string, args ...any) error {
	return contracts.InvalidFile.Errorf("The archive is damaged: "+format+".", args...)
}

// Each visits the rows that Write wrote. A row has the same keys as the last, and may be changed.
func (Tables) Each(source io.Reader, visit func(row map[string]any) error) error {
	lines := bufio.NewScanner(source)
	lines.Buffer(nil, maxLineBytes)
	var columns []string
	for row := (map[string]any{}); lines.Scan(); {
		line := lines.Text()
		if !gjson.Valid(line) || line[0] != '[' {
			return cmp.Or(lines.Err(), damaged("a row is no JSON array"))
		}
		values := gjson.Parse(line).Array()
		if columns == nil {
			columns = contracts.Map(values, gjson.Result.String)
			continue
		}
		if len(values) != len(columns) {
			return damaged("a row has %d values for %d columns", len(values), len(columns))
		}
		for i, value := range values {
			if row[columns[i]] = value.Value(); value.Type == gjson.Number && !strings.ContainsAny(value.Raw, ".eE") {
				row[columns[i]] = value.Int()
			}
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return contracts.PayloadTooLarge.Errorf("A row of an archive must be at most %d MB.", maxLineBytes>>20)
	}
	return lines.Err()
}

// loader inserts rows in batches, with bound values, which no database respells.
type loader struct {
	Tables
	table      contracts.Table
	siteNumber int64
	columns    []string
	values     []any
	bytes      int
}

// Load adds the rows that Write wrote, to the site of table, with each text as rewrite gives it.
// A column that they lack gets its default, which is how an earlier release's rows fit.
func (r Tables) Load(ctx context.Context, source io.Reader, table contracts.Table, rewrite func(string) string) error {
	l := loader{Tables: r, table: table}
	if table.System == "collections" {
		if err := r.Conn(ctx).QueryRowContext(ctx, "SELECT number FROM _pilcrow_sites WHERE id = ?", table.SiteID).Scan(&l.siteNumber); err != nil {
			return err
		}
	}
	err := r.Each(source, func(row map[string]any) error {
		for column, value := range row {
			if text, isText := value.(string); isText {
				row[column], l.bytes = rewrite(text), l.bytes+len(text)
			}
		}
		return cmp.Or(l.place(row), l.add(ctx, row))
	})
	if err != nil {
		return err
	}
	return l.flush(ctx)
}

var identifier = regexp.MustCompile(`^[a-z][a-z0-9_]{0,62}$`)

// place ties a row to its site, and checks what will become a name in SQL.
func (l *loader) place(row map[string]any) error {
	text := func(column string) string { value, _ := row[column].(string); return value }
	if l.table.SiteID != "" {
		row["site_id"] = l.table.SiteID
	}
	switch system := l.table.System; {
	case system != "collections" && system != "fields":
	case !contracts.IsID(text("id")) || !identifier.MatchString(text("slug")) || system == "fields" && !identifier.MatchString(text("column_name")):
		return damaged("%q is no name for one of the %s", contracts.Excerpt(text("slug")), system)
	case system == "collections":
		row["table_name"] = schemarepo.TableName(text("slug"), text("id"), l.siteNumber)
	}
	return nil
}

func (l *loader) add(ctx context.Context, row map[string]any) error {
	if l.columns == nil {
		for column := range row {
			if l.columns = append(l.columns, column); !identifier.MatchString(column) {
				l.columns = nil
				return damaged("%q is no name for a column", contracts.Excerpt(column))
			}
		}
	}
	for _, column := range l.columns {
		value := row[column]
		// PostgreSQL reads a text as whatever its column is, and takes no integer for a boolean.
		if whole, isWhole := value.(int64); isWhole && l.Dialect == db.Postgres {
			value = strconv.FormatInt(whole, 10)
		}
		l.values = append(l.values, value)
	}
	if len(l.values) < valuesPerInsert && l.bytes < bytesPerInsert {
		return nil
	}
	return l.flush(ctx)
}

func (l *loader) flush(ctx context.Context) error {
	tx, err := l.Tx(ctx)
	if err != nil || len(l.values) == 0 {
		return err
	}
	marks := make([]string, len(l.values))
	for i := range marks {
		marks[i] = l.Dialect.Pick("?", "$"+strconv.Itoa(i+1))
	}
	tuples := contracts.Map(slices.Collect(slices.Chunk(marks, len(l.columns))), func(tuple []string) string { return "(" + strings.Join(tuple, ",") + ")" })
	_, err = tx.ExecContext(ctx, `INSERT INTO "`+string(nameOf(l.table))+`" ("`+strings.Join(l.columns, `","`)+`") VALUES `+strings.Join(tuples, ","), l.values...)
	l.values, l.bytes = l.values[:0], 0
	return err
}
