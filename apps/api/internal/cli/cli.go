// Package cli is the commands. They call services, as controllers do, and work
// on the database directly, with or without a running server.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/admin"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/config"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// closeTimeout is how long requests, and then jobs, get to finish at the end.
const closeTimeout = 20 * time.Second

// Process is the world outside a command.
type Process struct {
	Args           []string
	Getenv         func(string) string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

type program struct {
	Process
	options app.Options
	asJSON  bool
}

// Run runs the command that process names, and returns its exit status.
// Of options, it fills in the configuration, the logger and, unless it is given, the admin.
func Run(ctx context.Context, process Process, options app.Options) int {
	p := &program{Process: process, options: options}
	root := &cobra.Command{
		Use: "pilcrow", Short: "A multi-tenant headless CMS", Version: options.Version,
		SilenceUsage: true, SilenceErrors: true,
	}
	root.PersistentFlags().BoolVar(&p.asJSON, "json", false, "print the result, or the error, as JSON")
	for _, setting := range config.Settings(options.Drivers.Plugins...) {
		root.PersistentFlags().String(setting.Flag, setting.Default, setting.Help+" ["+setting.Variable()+"]")
	}
	root.AddCommand(
		p.serve(), p.doctor(), p.importFile(), p.exportFile(), p.backUp(), p.restore(), p.printOpenAPI(), p.printTypes(), p.build(),
		group("new", "Start a module of your own", p.scaffold("plugin"), p.scaffold("driver")),
		group("schema", "Keep a site's schema in a file", p.pullSchema(), p.diffSchema(), p.applySchema()),
		group("admin", "Manage the admin interface", p.buildAdmin()),
		group("plugin", "Manage plugins", p.installPlugin(), p.enablePlugin(), p.disablePlugin(), p.listPlugins(), p.scanPlugin(), p.reviewPlugin(), p.revokePlugin(), p.developPlugin()),
		group("site", "Manage sites", p.createSite()),
		group("user", "Manage accounts", p.createUser(), p.recoverUser()),
		group("email", "Check that mail works", p.testEmail(), p.previewEmail()),
		group("token", "Manage API tokens", p.createToken()),
	)
	p.addPluginCommands(root)
	root.SetArgs(append([]string{}, process.Args...))
	root.SetIn(process.Stdin)
	root.SetOut(process.Stdout)
	root.SetErr(process.Stderr)
	if err := root.ExecuteContext(ctx); err != nil {
		p.printError(err)
		return 1
	}
	return 0
}

// group is a noun with verbs under it. An unknown verb is an error, which it is not by cobra's default.
func group(name, summary string, verbs ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{Use: name, Short: summary, Args: cobra.NoArgs, RunE: func(c *cobra.Command, _ []string) error { return c.Help() }}
	command.AddCommand(verbs...)
	return command
}

func oneArgument(command *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("usage: %s", command.UseLine())
	}
	return nil
}

// settingsOf reads a setting from the command's flags, else from the environment.
func (p *program) settingsOf(command *cobra.Command) func(config.Setting) string {
	return func(setting config.Setting) string {
		if flag := command.Flag(setting.Flag); flag.Changed {
			return flag.Value.String()
		}
		return p.Getenv(setting.Variable())
	}
}

// withApp opens the installation for the length of fn.
func (p *program) withApp(command *cobra.Command, fn func(context.Context, *app.App) error) error {
	return p.open(command.Context(), p.settingsOf(command), fn)
}

func (p *program) configure(settings func(config.Setting) string) (err error) {
	p.options.Config, err = config.Load(settings, p.options.Drivers.Plugins...)
	if err != nil {
		return err
	}
	p.options.Logger = p.logger()
	if p.options.Admin == nil {
		p.options.Admin = func() fs.FS { return admin.Files(p.options.Config.DataDir) }
	}
	return nil
}

func (p *program) open(ctx context.Context, settings func(config.Setting) string, fn func(context.Context, *app.App) error) error {
	if err := p.configure(settings); err != nil {
		return err
	}
	opened, err := app.Open(ctx, p.options)
	if err != nil {
		return err
	}
	err = fn(ctx, opened)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), closeTimeout)
	defer cancel()
	return errors.Join(err, opened.Close(ctx))
}

// needDatabase is for a command that only reads. A mistyped data directory would otherwise be made, and read, empty.
func (p *program) needDatabase(command *cobra.Command, _ []string) error {
	if settings, err := config.Load(p.settingsOf(command)); err == nil && settings.DatabaseURL == "" {
		if _, err := os.Stat(filepath.Join(settings.DataDir, app.DatabaseFile)); err != nil {
			return fmt.Errorf("there is no database in %s; name one with --data or --db", settings.DataDir)
		}
	}
	return nil
}

// inSite gives command a --site flag, and runs fn as the operator in that site.
func (p *program) inSite(command *cobra.Command, fn func(ctx context.Context, a *app.App, who contracts.Actor, argument string) error) *cobra.Command {
	name := command.Flags().String("site", contracts.DefaultSite, "the site's slug")
	command.Args = oneArgument
	command.RunE = func(command *cobra.Command, args []string) error {
		return p.withApp(command, func(ctx context.Context, a *app.App) error {
			if *name == "" {
				return contracts.Invalid("--site", "must not be empty")
			}
			site, err := a.Sites.Resolve(ctx, *name, "")
			if err != nil {
				return err
			}
			return fn(ctx, a, contracts.Operator(site.ID), strings.Join(args, ""))
		})
	}
	return command
}

func (p *program) atTerminal() bool {
	file, ok := p.Stderr.(*os.File)
	return ok && isatty.IsTerminal(file.Fd())
}

// logger writes lines for a person at a terminal, and JSON for anything else.
func (p *program) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: p.options.Config.LogLevel}
	if p.atTerminal() && !p.asJSON {
		return slog.New(slog.NewTextHandler(p.Stderr, options))
	}
	return slog.New(slog.NewJSONHandler(p.Stderr, options))
}

// print writes result under --json, and else the text.
func (p *program) print(result any, text string) (err error) {
	if p.asJSON {
		return json.NewEncoder(p.Stdout).Encode(result)
	}
	_, err = fmt.Fprintln(p.Stdout, text)
	return err
}

func (p *program) printError(err error) {
	if !p.asJSON {
		_, _ = fmt.Fprintln(p.Stderr, "pilcrow:", err)
		return
	}
	problem := map[string]any{"code": "ERROR", "message": err.Error()}
	if refusal, ok := contracts.AsRefusal(err); ok {
		problem["code"], problem["details"] = refusal.Code.Name, refusal.Details
	}
	_ = json.NewEncoder(p.Stderr).Encode(map[string]any{"error": problem})
}
