package plugin

import (
	"context"
	"flag"
	"io"
	"net/http"
)

// Flag is a setting of the whole instance, which its operator gives as --plugin-ID-NAME or PILCROW_PLUGIN_ID_NAME.
// No site's admin sees it.
type Flag struct {
	// Name has lower-case letters, digits and -.
	Name, Default, Help string
	// IsURL says that it is the address of a service. Context.HTTP may then reach its host, as one of the manifest's.
	IsURL bool
}

// Command is one of the binary's. It opens no database. One of Pilcrow's own with the same name has its way.
type Command struct {
	Name, Summary string
	// Define declares its flags, and returns what runs once they have been read.
	Define func(flags *flag.FlagSet) func(context.Context, Terminal) error
}

// Terminal is the world of a Command.
type Terminal struct {
	Args   []string
	Getenv func(string) string
	// Print writes result under --json, and else the text.
	Print  func(result any, text string) error
	Stderr io.Writer
	// HTTP is the guarded client, for addresses that a site's user has supplied.
	HTTP *http.Client
}
