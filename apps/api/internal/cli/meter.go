package cli

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// meter shows progress on standard error: a bar at a terminal, and else a line now and then.
type meter struct {
	out      io.Writer
	terminal bool
	phase    string
	shownAt  time.Time
}

func (p *program) newMeter() *meter {
	// Under --json, standard error is for the error alone.
	if p.asJSON {
		return &meter{out: io.Discard}
	}
	return &meter{out: p.Stderr, terminal: p.atTerminal()}
}

func (m *meter) show(progress contracts.Progress) {
	const width = 30
	pause := map[bool]time.Duration{true: 100 * time.Millisecond, false: 5 * time.Second}[m.terminal]
	if progress.Total == 0 || progress.Phase == m.phase && time.Since(m.shownAt) < pause {
		return
	}
	m.phase, m.shownAt = progress.Phase, time.Now()
	percent := int(min(100, 100*progress.Done/progress.Total))
	if !m.terminal {
		_, _ = fmt.Fprintf(m.out, "%s: %d%%\n", m.phase, percent)
		return
	}
	_, _ = fmt.Fprintf(m.out, "\r\x1b[K%-8s [%-*s] %d%%", m.phase, width, strings.Repeat("=", percent*width/100), percent)
}

func (m *meter) end() {
	if m.terminal && m.phase != "" {
		_, _ = fmt.Fprint(m.out, "\r\x1b[K")
	}
}
