// Package bundled lists the drivers that Pilcrow ships with, for custom builds to start from.
package bundled

import (
	"github.com/pilcrow-cms/pilcrow/apps/api"
	queueriver "github.com/pilcrow-cms/pilcrow/drivers/queue-river"
)

// All returns every shipped driver.
func All() api.Bundle {
	return api.Bundle{Queue: queueriver.Driver()}
}
