package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// process is a server that is answering. Its CPU and memory come from /proc, and are zero without that or without cmd.
type process struct {
	cmd     *exec.Cmd
	startMS float64
}

// launch returns once the server has given its first entry.
func (t target) launch(ctx context.Context) (p *process, err error) {
	p = new(process)
	if t.start == nil {
		return p, nil
	}
	if p.cmd, err = t.start(ctx); err != nil {
		return nil, err
	}
	p.cmd.Stderr = os.Stderr
	began := time.Now()
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	for ; ctx.Err() == nil && time.Since(began) < time.Minute; time.Sleep(time.Millisecond) {
		if _, err = fetch(t.entries[0]); err == nil {
			p.startMS = time.Since(began).Seconds() * 1000
			return p, nil
		}
	}
	p.stop()
	return nil, fmt.Errorf("it did not give its first entry: %w", err)
}

func (p *process) stop() {
	if p.cmd == nil {
		return
	}
	if p.cmd.Process.Signal(os.Interrupt) != nil {
		_ = p.cmd.Process.Kill() // it has ended, or this is Windows
	}
	_ = p.cmd.Wait() // how it ends is not measured
}

func (p *process) proc(file string) string {
	if p.cmd == nil {
		return ""
	}
	return textOf(fmt.Sprintf("/proc/%d/%s", p.cmd.Process.Pid, file))
}

// textOf is empty for a process that has ended.
func textOf(file string) string {
	text, _ := os.ReadFile(file)
	return string(text)
}

func field(text string, index int) (number float64) {
	if fields := strings.Fields(text); index < len(fields) {
		number, _ = strconv.ParseFloat(fields[index], 64)
	}
	return number
}

// cpuSeconds is user and system time together.
func (p *process) cpuSeconds() float64 {
	const ticksPerSecond = 100
	_, stat, _ := strings.Cut(p.proc("stat"), ") ")
	return (field(stat, 11) + field(stat, 12)) / ticksPerSecond
}

func (p *process) megabytes(name string) float64 { return megabytesIn(p.proc("status"), name) }

func megabytesIn(status, name string) float64 {
	_, line, _ := strings.Cut(status, name+":")
	return field(line, 0) / 1024
}
