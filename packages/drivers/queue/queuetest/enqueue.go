package queuetest

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"reflect"
	"time"

	"github.com/pilcrow-cms/pilcrow/packages/drivers/queue"
)

func commitAndRollback(f *fixture) {
	n := f.open()
	got := n.start(succeed)
	f.must(n.tryEnqueue((*sql.Tx).Rollback, job("rolled back")))
	f.must(n.tryEnqueue(func(tx *sql.Tx) error {
		got.expectNone()
		return tx.Commit()
	}, job("committed")))
	if got.expect("committed", 1).Last {
		f.Error("the first of the default attempts is marked Last")
	}
	got.expectNone()
}

func equalPayload(f *fixture) {
	decode := func(payload []byte) (value any) {
		decoder := json.NewDecoder(bytes.NewReader(payload))
		decoder.UseNumber()
		f.must(decoder.Decode(&value))
		return value
	}
	n := f.open()
	got := n.start(succeed)
	const awkward = `{"n":9007199254740993,"s":"it's \\ \"é\" 😀 <?> $1 \u0000","deep":[{"a":null},1.5]}`
	for payload, want := range map[string]string{"": "{}", awkward: awkward} {
		n.enqueue(queue.Job{Kind: kind, Payload: json.RawMessage(payload)})
		if received := got.expect("", 1).Payload; !reflect.DeepEqual(decode(received), decode([]byte(want))) {
			f.Errorf("received %s, want %s", received, want)
		}
	}
}

func malformedJobs(f *fixture) {
	n := f.open()
	for fault, bad := range map[string]queue.Job{
		"no kind":              {},
		"cut-off JSON":         {Kind: kind, Payload: json.RawMessage(`{"a":`)},
		"blank payload":        {Kind: kind, Payload: json.RawMessage(` `)},
		"an array":             {Kind: kind, Payload: json.RawMessage(`[]`)},
		"invalid UTF-8":        {Kind: kind, Payload: json.RawMessage("{\"a\":\"\xff\"}")},
		"negative MaxAttempts": {Kind: kind, MaxAttempts: -1},
		"a five-digit year":    {Kind: kind, RunAt: time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)},
	} {
		if n.tryEnqueue((*sql.Tx).Commit, bad) == nil {
			f.Errorf("accepted a job with %s", fault)
		}
	}
}

func enqueueWithoutStart(f *fixture) {
	got := f.open().start(succeed)
	command := f.open()
	command.enqueue(job("from elsewhere"))
	f.must(command.closeWithin(patience))
	got.expect("from elsewhere", 1)
}

func unknownKind(f *fixture) {
	older := f.open()
	older.enqueue(job("new kind"), queue.Job{Kind: "test.other"})
	ran := make(chan struct{}, 2)
	f.must(older.Start(f.Context(), map[string]queue.Handler{"test.other": func(context.Context, queue.Attempt) error {
		ran <- struct{}{}
		return nil
	}}))
	select {
	case <-ran:
	case <-time.After(patience):
		f.Fatal("the job of the known kind did not run")
	}
	f.must(older.closeWithin(patience))
	f.open().start(succeed).expect("new kind", 1)
}
