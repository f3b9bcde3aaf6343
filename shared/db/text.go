package db

import (
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Contains is the condition that a column of folded text holds words. It is not
// LIKE, so that % and _ mean themselves.
func (d Dialect) Contains(column, words string) schema.QueryWithArgs {
	return bun.SafeQuery(d.Pick("instr", "strpos")+"("+column+", ?) > 0", contracts.Fold(words))
}
