// Pilcrow is a multi-tenant headless CMS in one binary.
package main

import (
	"github.com/pilcrow-cms/pilcrow/apps/api"
	"github.com/pilcrow-cms/pilcrow/apps/pilcrow/bundled"
)

func main() { api.Main(bundled.All()) }
