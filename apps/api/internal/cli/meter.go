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
	if progress.Total == 0 {
		return
	}
	if progress.Phase != m.phase {
		m.end(nil)
		m.phase, m.shownAt = progress.Phase, time.Now()
	}
	if time.Since(m.shownAt) < map[bool]time.Duration{true: 100 * time.Millisecond, false: 5 * time.Second}[m.terminal] {
		return
	}
	percent := int(min(100, 100*progress.Done/progress.Total))
	if m.shownAt = time.Now(); m.terminal {
		_, _ = fmt.Fprintf(m.out, "\r\x1b[K%-8s [%-*s] %d%%", m.phase, width, strings.Repeat("=", percent*width/100), percent)
	} else {
		_, _ = fmt.Fprintf(m.out, "%s: %d%%\n", m.phase, percent)
	}
}

// end closes a phase, which came to err.
func (m *meter) end(err error) {
	if m.phase != "" && m.terminal {
		_, _ = fmt.Fprint(m.out, "\r\x1b[K")
	} else if m.phase != "" && err == nil {
		_, _ = fmt.Fprintf(m.out, "%s: 100%%\n", m.phase)
	}
}
