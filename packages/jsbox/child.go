package jsbox

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
)

// maxHeldBytes is what the parent keeps for one child at once: its messages, and the responses on their way to it.
const maxHeldBytes = 96 << 20

// child is the parent's end of a sandbox.
type child struct {
	// life ends when the process is to, or has.
	life context.Context
	kill context.CancelCauseFunc
	// ready is closed once it takes calls, and unconfined then says what the kernel lacks.
	ready      chan struct{}
	unconfined string
	spent      atomic.Bool
	held       atomic.Int64

	writing sync.Mutex
	stdin   io.WriteCloser

	lastCall atomic.Int64
	mu       sync.Mutex
	calls    map[int]*call
}

func newChild() *child {
	c := &child{ready: make(chan struct{}), calls: map[int]*call{}}
	c.life, c.kill = context.WithCancelCause(context.Background())
	return c
}

// start returns once the process is confined, and before it has run any of the plugin.
func (c *child) start(ctx context.Context, with setup, running *sync.WaitGroup) error {
	first, badCode := frame(message{Kind: kindStart}, with)
	executable, err := ownExecutable()
	if err := errors.Join(badCode, err); err != nil {
		return err
	}
	var complaint head
	process := exec.CommandContext(c.life, executable, marker)
	process.Env, process.SysProcAttr, process.Stderr = []string{}, ownGroup(), &complaint
	if c.stdin, err = process.StdinPipe(); err != nil {
		return err
	}
	stdout, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return err
	}
	running.Go(func() {
		if err := c.listen(bufio.NewReaderSize(stdout, 16<<10)); !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
			c.kill(fmt.Errorf("%w: it broke the protocol: %.200s", ErrCrashed, err.Error()))
		}
		_ = process.Process.Kill() // it has as good as always exited
		ended := process.Wait()
		c.kill(fmt.Errorf("%w: %v %s", ErrCrashed, ended, complaint.firstLine())) //nolint:errorlint // it may be nil
	})
	defer context.AfterFunc(ctx, func() { c.kill(ErrBystander) })()
	c.write(first)
	return c.await(ctx)
}

func (c *child) await(ctx context.Context) error {
	select {
	case <-c.ready:
	case <-c.life.Done():
	case <-ctx.Done():
		return ctx.Err()
	}
	return context.Cause(c.life)
}

// write fails only for a child that has died, which its calls learn from life.
func (c *child) write(framed []byte) {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, _ = c.stdin.Write(framed)
}

// listen hands each message to its call. It never waits for one, so no call holds up another.
func (c *child) listen(from io.Reader) error {
	m, err := readMessage(from)
	if err != nil {
		return err
	} else if m.Kind != kindReady {
		return errors.New("it did not begin by saying that it is ready")
	}
	c.unconfined = clip(m.Name)
	close(c.ready)
	for err == nil {
		if m, err = readMessage(from); err == nil {
			err = c.deliver(m)
		}
	}
	return err
}

func (c *child) deliver(m message) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	to := c.calls[m.Call]
	if to == nil {
		return errors.New("a message for no call")
	}
	if err := to.count(m); err != nil {
		return err
	}
	if c.held.Add(int64(len(m.Data))) > maxHeldBytes {
		return fmt.Errorf("more than %d MB at once", maxHeldBytes>>20)
	}
	if m.Kind == kindDone {
		delete(c.calls, m.Call)
		if m.Spent {
			c.spent.Store(true)
		}
	}
	select {
	case to.inbox <- m:
		return nil
	default:
		return errors.New("too many messages at once")
	}
}

func (c *child) killIfOverdue() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, under := range c.calls {
		if under.ctx.Err() != nil {
			c.kill(ErrBystander)
		}
	}
}

// head keeps the start of what is written to it.
type head struct{ kept []byte }

func (h *head) Write(text []byte) (int, error) {
	h.kept = append(h.kept, text[:min(len(text), 300-len(h.kept))]...)
	return len(text), nil
}

func (h *head) firstLine() string {
	line, _, _ := strings.Cut(strings.ToValidUTF8(string(h.kept), ""), "\n")
	return clip(line)
}
