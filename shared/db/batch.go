package db

import (
	"context"
	"errors"
	"time"

	"github.com/uptrace/bun"
)

const (
	// theWriter is the one turn that all of SQLite's writes take.
	theWriter  = "writer"
	longWrites = "at length"
	// A batch takes no more members once it is this old.
	batchWindow = 20 * time.Millisecond
)

// batch is one SQLite transaction that is shared by the writes that were waiting when it began, so that
// they pay for one sync together. Each runs alone, within a savepoint, and none returns before all are on disk.
type batch struct {
	tx      bun.Tx
	began   time.Time
	release context.CancelFunc
	// done is closed once err is known.
	done chan struct{}
	err  error
}

// inBatch runs fn in the open batch, or else in a new one. d.batch belongs to whoever has the turn.
func (d *DB) inBatch(ctx context.Context, fn func(bun.Tx) error) (err error) {
	release, err := d.turns.take(ctx, theWriter)
	if err != nil {
		return err
	}
	if d.batch != nil && time.Since(d.batch.began) > batchWindow {
		d.endBatch(nil)
	}
	first := d.batch == nil
	if err := d.enterBatch(ctx); err != nil {
		release()
		return err
	}
	b := d.batch
	// Deferred, so that a panic too leaves the others' work as it was.
	err = errAbandoned
	defer func() {
		d.leaveBatch(first, err)
		if release(); first {
			d.finishBatch(b)
		}
		if <-b.done; err == nil {
			err = b.err
		}
	}()
	return fn(b.tx)
}

var errAbandoned = errors.New("the write was abandoned")

func (d *DB) enterBatch(ctx context.Context) error {
	if d.batch != nil {
		return d.inBatchExec("SAVEPOINT member")
	}
	// The first member may give up waiting for the database, but then the transaction is not its alone to cancel.
	shared, cancel := context.WithCancel(context.WithoutCancel(ctx))
	keep := context.AfterFunc(ctx, cancel)
	tx, err := d.writer.BeginTx(shared, nil)
	if !keep() || err != nil {
		cancel()
		return errors.Join(err, ctx.Err())
	}
	d.batch = &batch{tx: tx, began: time.Now(), release: cancel, done: make(chan struct{})}
	return nil
}

// leaveBatch keeps a member's work, or after its failure undoes that alone.
func (d *DB) leaveBatch(first bool, failure error) {
	switch {
	case first && failure != nil:
		d.endBatch(failure)
	case failure != nil:
		_ = d.inBatchExec("ROLLBACK TO member; RELEASE member") // the batch has the error
	case !first:
		_ = d.inBatchExec("RELEASE member")
	}
}

// inBatchExec fails the whole batch if it fails: SQLite has then rolled it back by itself, as on a full disk.
func (d *DB) inBatchExec(statement string) error {
	_, err := d.batch.tx.Tx.ExecContext(context.Background(), statement)
	if err != nil {
		d.endBatch(err)
	}
	return err
}

// finishBatch queues behind those who are waiting, and commits unless one of them has.
func (d *DB) finishBatch(b *batch) {
	if release, taken := d.turns.takeUnless(b.done, theWriter); taken {
		defer release()
		if d.batch == b {
			d.endBatch(nil)
		}
	}
}

func (d *DB) endBatch(failure error) {
	b := d.batch
	if d.batch, b.err = nil, failure; failure == nil {
		b.err = b.tx.Commit()
	} else {
		_ = b.tx.Rollback() // SQLite may have done so already
	}
	b.release()
	close(b.done)
}
