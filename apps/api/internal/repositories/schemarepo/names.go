package schemarepo

import (
	"strconv"
	"strings"
)

// PostgreSQL silently cuts a longer identifier.
const maxIdentifierBytes = 63

// TableName is that of a collection's table in the site with some number.
func TableName(slug, id string, siteNumber int64) string {
	return fit("ec_"+slug, id, "_"+strconv.FormatInt(siteNumber, 10))
}

func columnName(slug, id string) string { return fit("f_"+slug, id, "") }

// fit shortens a name that is too long, and keeps it distinct with the end of its owner's id.
func fit(name, id, suffix string) string {
	if len(name)+len(suffix) > maxIdentifierBytes {
		suffix = "_" + strings.ToLower(id[len(id)-12:]) + suffix
		name = name[:maxIdentifierBytes-len(suffix)]
	}
	return name + suffix
}
