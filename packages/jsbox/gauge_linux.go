package jsbox

import (
	"bytes"
	"os"
	"strconv"
)

// gauge reads the process's own memory figures, through a file that it opens while it still may.
type gauge struct{ status *os.File }

func newGauge() gauge {
	status, _ := os.Open("/proc/self/status") // without it, every figure is 0
	return gauge{status}
}

func (g gauge) bytes(figure string) int {
	var text [4096]byte
	length, _ := g.status.ReadAt(text[:], 0) // it is shorter
	_, rest, _ := bytes.Cut(text[:length], []byte(figure+":"))
	digits, _, _ := bytes.Cut(rest, []byte("kB"))
	kilobytes, _ := strconv.Atoi(string(bytes.TrimSpace(digits)))
	return kilobytes << 10
}

// alarmAt tells whether the process has at any time grown by so much. Nothing else shows an out-of-memory error that a plugin has caught.
func (g gauge) alarmAt(growth int) func() bool {
	limit := g.bytes("VmRSS") + growth
	return func() bool { return g.bytes("VmHWM") > limit }
}
