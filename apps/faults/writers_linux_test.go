package faults

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync"
	"time"
)

// writers tell stories at once, and keep a ledger of what the server acknowledged.
type writers struct {
	in *installation
	// finish has them show that every kind of write works, and stops them.
	finish func()

	mu      sync.Mutex
	stories []*story
	// acknowledged and refused count requests by the kind of story.
	acknowledged, refused map[string]int
	codes                 map[string]int
	// cutOff counts the requests that reached a server and got no answer.
	cutOff int
}

// write starts writers, which go on through every fault until they are stopped.
func (in *installation) write() *writers {
	w := &writers{in: in, acknowledged: map[string]int{}, refused: map[string]int{}, codes: map[string]int{}}
	ctx, cancel := context.WithCancel(in.Context())
	var running sync.WaitGroup
	stop := func() {
		cancel()
		running.Wait()
	}
	in.Cleanup(stop)
	w.finish = func() {
		if ctx.Err() == nil {
			w.awaitEveryKind()
			stop()
		}
	}
	for number, next := range []func(string, int) *story{entryStory, entryStory, entryStory, entryStory, collectionStory, fileStory, mailStory} {
		running.Go(func() {
			for serial := 0; ctx.Err() == nil; serial++ {
				w.tell(next(fmt.Sprintf("w%dn%d", number, serial), serial))
				time.Sleep(40 * time.Millisecond)
			}
		})
	}
	w.awaitEveryKind()
	return w
}

func (w *writers) tell(s *story) {
	w.add(s)
	began := time.Now()
	for _, step := range s.steps {
		if step.request == "" {
			return
		}
		due := time.Now().Add(time.Second + time.Since(began)) // further off on a busy machine
		s.sent++
		got := w.in.send(step.request, strings.Replace(step.body, soon, due.UTC().Format(time.RFC3339Nano), 1))
		if tooLate := got.status == http.StatusBadRequest && strings.Contains(step.body, soon) && time.Now().After(due); tooLate || !w.note(s.kind, step.request, got) {
			return
		}
		s.acknowledged++
	}
}

func (w *writers) add(s *story) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.stories = append(w.stories, s)
}

// note fails the test for any answer but a success, or a 503 that says when to come back. So does a hang.
func (w *writers) note(kind, request string, got reply) (acknowledged bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case got.succeeded():
		w.acknowledged[kind]++
	case got.err != nil && !os.IsTimeout(got.err):
		if !strings.Contains(got.err.Error(), "dial") {
			w.cutOff++
		}
	case got.status == http.StatusServiceUnavailable && got.header.Get("Retry-After") != "":
		w.refused[kind]++
		w.codes[got.code()]++
	default:
		w.refused[kind]++
		if w.codes[got.code()]++; w.codes[got.code()] <= 3 {
			w.in.Errorf("%s: got %s\n%s", request, got, w.in.logOf(got))
		}
	}
	return got.succeeded()
}

func (w *writers) cutOffSoFar() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.cutOff
}

// await returns once a count has grown, for each of some kinds.
func (w *writers) await(what string, counts map[string]int, by int, kinds ...string) {
	w.in.Helper()
	read := func(kind string) int {
		w.mu.Lock()
		defer w.mu.Unlock()
		return counts[kind]
	}
	goals := map[string]int{}
	for _, kind := range kinds {
		goals[kind] = read(kind) + by
	}
	for kind, goal := range goals {
		eventually(w.in.T, kind+" are "+what, func() bool { return read(kind) >= goal })
	}
}

func (w *writers) awaitWrites(kinds ...string) {
	w.in.Helper()
	w.await("written", w.acknowledged, 2, kinds...)
}

func (w *writers) awaitEveryKind() {
	w.in.Helper()
	w.awaitWrites(entries, collections, files, mails)
}

func (w *writers) awaitRefusals(kinds ...string) {
	w.in.Helper()
	w.await("refused", w.refused, 3, kinds...)
}

// logOf finds the server's line about a request.
func (in *installation) logOf(got reply) string {
	time.Sleep(100 * time.Millisecond) // it is written after the reply
	for line := range strings.Lines(in.log.String()) {
		if id := got.header.Get("X-Request-Id"); id != "" && strings.Contains(line, id) {
			return line
		}
	}
	return ""
}
