// Pilcrow with the example driver added to those that it ships with.
package main

import (
	"github.com/pilcrow-cms/pilcrow/apps/api"
	"github.com/pilcrow-cms/pilcrow/apps/pilcrow/bundled"
	example "github.com/pilcrow-cms/pilcrow/drivers/email-example"
)

func main() {
	bundle := bundled.All()
	bundle.Email = append(bundle.Email, example.Driver())
	api.Main(bundle)
}
