// Package api is Pilcrow as a library. A binary is one call:
//
//	func main() { api.Main(bundled.All()) }
package api

import (
	"context"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/cli"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/ai"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/email"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
	"github.com/pilcrow-cms/pilcrow/packages/drivers/storage"
	"github.com/pilcrow-cms/pilcrow/packages/jsbox"
	"github.com/pilcrow-cms/pilcrow/packages/plugin"
)

const modulePath = "github.com/pilcrow-cms/pilcrow"

// Bundle is the drivers and plugins that a binary is built with. It gains fields over time,
// so start from bundled.All and change what you need.
type Bundle struct {
	Queue queue.Driver
	// Email holds the drivers that PILCROW_EMAIL can name, by the scheme of its URL.
	Email []email.Driver
	// Storage holds those that PILCROW_STORAGE can name.
	Storage []storage.Driver
	// AI holds those that PILCROW_AI can name.
	AI []ai.Driver
	// Plugins holds the Go plugins that sites can enable.
	Plugins []plugin.Plugin
	// Admin is a build of the admin, which `pilcrow build` supplies. Without it, the one in this module is used.
	Admin fs.FS
}

// Main runs the command in os.Args, and exits. Do nothing before it: the sandboxes of JavaScript plugins start through it too.
func Main(bundle Bundle) {
	jsbox.ServeIfChild()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a graceful end. A second one then ends the process at once.
	context.AfterFunc(ctx, stop)
	process := cli.Process{Args: os.Args[1:], Getenv: os.Getenv, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	options := app.Options{Version: version(), Clock: time.Now, Drivers: app.Drivers{Queue: bundle.Queue, Email: bundle.Email, Storage: bundle.Storage, AI: bundle.AI, Plugins: bundle.Plugins}}
	if bundle.Admin != nil {
		options.Admin = func() fs.FS { return bundle.Admin }
	}
	os.Exit(cli.Run(ctx, process, options))
}

// releaseVersion is set by the linker, for a release or an image.
var releaseVersion string

// version is that of this module, whether it is the main one or a dependency.
func version() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == modulePath && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "dev"
}
