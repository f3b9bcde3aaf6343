package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/app"
)

func (p *program) doctor() *cobra.Command {
	return &cobra.Command{
		Use: "doctor", Short: "Check the installation, without migrating it", Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := p.configure(p.settingsOf(command)); err != nil {
				return err
			}
			report := app.Examine(command.Context(), p.options)
			var lines []string
			for _, finding := range report.Checks {
				lines = append(lines, fmt.Sprintf("%-8s %-9s %s", finding.Status, finding.Check, strings.Join(strings.Fields(finding.Message), " ")))
			}
			if err := p.print(report, strings.Join(lines, "\n")); err != nil || report.Healthy() {
				return err
			}
			return errors.New("a check failed")
		},
	}
}
