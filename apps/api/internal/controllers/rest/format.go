package rest

import "github.com/pilcrow-cms/pilcrow/apps/api/internal/services/fieldtypes"

// Formatting is the parameter of a delivery route that shows rich text.
type Formatting struct {
	Format fieldtypes.Format `query:"format" enum:"json,html,markdown" doc:"Rich text is Portable Text, unless this makes it a string of safe HTML or Markdown."`
}
