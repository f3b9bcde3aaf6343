package jsbox

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
)

// marker is a child's only argument. A program that forgets ServeIfChild refuses it as an unknown flag.
const marker = "--pilcrow-javascript-sandbox"

// ServeIfChild must be the first call of main, and of the TestMain of tests that use a Pool.
// In a process that a Pool started it never returns. In any other it does nothing.
func ServeIfChild() {
	if len(os.Args) == 2 && os.Args[1] == marker {
		fmt.Fprintln(os.Stderr, serve())
		os.Exit(1)
	}
}

// serve returns only if it fails.
func serve() error {
	// A service manager signals every process, and the parent needs this one until it has drained.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	runtime.GOMAXPROCS(2)
	// The parent never has more than this under way, so the reader never waits, and sees the end even while JavaScript loops.
	inbox := make(chan message, maxOverlap*(maxInFlight+1))
	go func() {
		for stdin := bufio.NewReaderSize(os.Stdin, 16<<10); ; {
			m, err := readMessage(stdin)
			if err != nil {
				os.Exit(0)
			}
			inbox <- m
		}
	}()
	var with setup
	if err := json.Unmarshal((<-inbox).Data, &with); err != nil {
		return err
	}
	debug.SetMemoryLimit(int64(with.MemoryBytes + 4*maxMessageBytes))
	gauge := newGauge()
	ready := message{Kind: kindReady}
	if err := confine(gauge, with.MemoryBytes); err != nil {
		ready.Name = err.Error()
	}
	// The engine counts a large block as the next power of two, so it can be full at half its limit.
	l := newLoop(os.Stdout, gauge.alarmAt(with.MemoryBytes*45/100))
	if err := l.boot(with); err != nil {
		return err
	}
	if err := l.send(ready, nil); err != nil {
		return err
	}
	return l.run(inbox)
}
