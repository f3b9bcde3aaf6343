package jsbox

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"
)

const maxTimers = 10_000

// loop is a child's event loop. It, and not the guest, knows what is under way, since a plugin can tamper with any JavaScript.
type loop struct {
	*engine
	out io.Writer
	// nearlyFull reports whether memory has ever come close to its limit.
	nearlyFull func() bool
	calls      map[int]*progress
	// arrivals counts the calls so far, and current is the one whose event this turn began with.
	arrivals, current int
	timers            map[int]timer
	// fired is the last timer that came due.
	fired timer
	// dropped is the timers whose callbacks the guest has yet to let go of.
	dropped []int
}

// progress is a call's.
type progress struct {
	arrival              int
	asks, inFlight, logs int
	// result is its last message, once its handler has settled.
	result *message
}

// timer lives while any call does that was under way when it was set. The engine cannot say which of them set it:
// one call's code goes on in another's turn when they share a promise.
type timer struct {
	due     time.Time
	call    int
	arrival int
}

func newLoop(out io.Writer, nearlyFull func() bool) *loop {
	return &loop{out: out, nearlyFull: nearlyFull, calls: map[int]*progress{}, timers: map[int]timer{}}
}

func (l *loop) boot(with setup) (err error) {
	l.engine, err = newEngine(with, l.native)
	return err
}

func (l *loop) run(inbox <-chan message) error {
	for {
		var due <-chan time.Time
		next := l.nextTimer()
		if next != 0 {
			due = time.After(time.Until(l.timers[next].due))
		}
		var err error
		select {
		case m := <-inbox:
			err = l.receive(m)
		case <-due:
			l.fired, l.current = l.timers[next], l.timers[next].call
			delete(l.timers, next)
			err = l.turn("timer", next, "")
		}
		// The guest catches all that a plugin throws, so only a limit gets this far.
		if err != nil {
			return fmt.Errorf("it ran out of memory, or its runtime broke: %w", err)
		}
		if err := l.finish(); err != nil {
			return err
		}
	}
}

func (l *loop) nextTimer() (next int) {
	for id, t := range l.timers {
		if first := l.timers[next].due; next == 0 || t.due.Before(first) || t.due.Equal(first) && id < next {
			next = id
		}
	}
	return next
}

func (l *loop) receive(m message) error {
	l.current = m.Call
	if m.Kind == kindCall {
		l.arrivals++
		l.calls[m.Call] = &progress{arrival: l.arrivals}
		for _, id := range l.dropped {
			if err := l.turn("drop", id, ""); err != nil {
				return err
			}
		}
		l.dropped = nil
		return l.turn("call", m.Call, string(m.Data))
	}
	l.calls[m.Call].inFlight--
	if m.Thrown != nil {
		return l.turn("failure", m.Ask, m.Thrown.Message)
	}
	return l.turn("answer", m.Ask, string(m.Data))
}

// finish ends the calls that are done, and those that nothing is left to wake. It runs no JavaScript.
func (l *loop) finish() error {
	oldest, waiting := l.arrivals+1, false
	for id, p := range l.calls {
		if p.result == nil || p.inFlight > 0 {
			oldest, waiting = min(oldest, p.arrival), waiting || p.inFlight > 0
		} else if err := l.end(id, *p.result); err != nil {
			return err
		}
	}
	for id, t := range l.timers {
		if t.arrival < oldest {
			l.dropped = append(l.dropped, id)
			delete(l.timers, id)
		}
	}
	if waiting || len(l.timers) > 0 {
		return nil
	}
	for id := range l.calls {
		stuck := &thrown{Kind: thrownFault, Message: "it waits for a promise that can never settle"}
		if l.nearlyFull() { // more likely, the guest had no room to report
			stuck.Kind = thrownMemory
		}
		if err := l.end(id, message{Thrown: stuck}); err != nil {
			return err
		}
	}
	return nil
}

func (l *loop) end(id int, m message) error {
	delete(l.calls, id)
	m.Kind, m.Call = kindDone, id
	m.Spent = l.nearlyFull() || m.Thrown != nil && (m.Thrown.Kind == thrownMemory || m.Thrown.Kind == thrownStack)
	framed, err := frame(m, m.Data)
	if err != nil {
		m.Thrown = &thrown{Kind: thrownFault, Message: "its answer is too large or too deeply nested"}
		return l.send(m, nil)
	}
	_, err = l.out.Write(framed)
	return err
}

func (l *loop) send(m message, data any) error {
	framed, err := frame(m, data)
	if err == nil {
		_, err = l.out.Write(framed)
	}
	return err
}

// ask sends a use of ctx on its way.
func (l *loop) ask(call, ask int, method, encoded string) error {
	switch p := l.calls[call]; {
	case p == nil:
		return errors.New("the call that this ctx was for has ended")
	case p.asks == maxAsks:
		return fmt.Errorf("a call may use ctx at most %d times", maxAsks)
	default:
		err := l.send(message{Kind: kindAsk, Call: call, Ask: ask, Name: method}, json.RawMessage(encoded))
		if err == nil {
			p.asks, p.inFlight = p.asks+1, p.inFlight+1
		}
		return err
	}
}

// log goes to the call of this turn if its own has ended, or it has none.
func (l *loop) log(call int, level, encoded string) error {
	if l.calls[call] == nil {
		call = l.current
	}
	p := l.calls[call]
	if p == nil || p.logs == maxLogs {
		return nil
	}
	p.logs++
	return l.send(message{Kind: kindLog, Call: call, Name: level}, json.RawMessage(encoded))
}

// settle keeps the first outcome of a call. Call 0 is that of this turn.
func (l *loop) settle(call int, result message) {
	if call == 0 {
		call = l.current
	}
	if p := l.calls[call]; p != nil && p.result == nil {
		p.result = &result
	}
}

// setTimer makes one that lives as long as another would.
func (l *loop) setTimer(id, milliseconds int, like timer) error {
	if len(l.timers) >= maxTimers {
		return fmt.Errorf("at most %d timers may be set", maxTimers)
	}
	like.due = time.Now().Add(time.Duration(milliseconds) * time.Millisecond)
	l.timers[id] = like
	return nil
}
