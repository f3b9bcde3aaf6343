package queueriver

import "time"

// clock makes River judge by the application's time instead of the database's.
//
// River rounds to the nearest millisecond on SQLite, which could start a job a
// moment early. So the present is rounded down here, and a due time up.
type clock func() time.Time

func (c clock) Now() time.Time { return c() }

func (c clock) NowOrNil() *time.Time {
	return new(c().UTC().Truncate(time.Millisecond))
}

// dueAt is the time to store for a job that must not run before runAt.
func (c clock) dueAt(runAt time.Time) time.Time {
	if !runAt.After(c()) {
		return *c.NowOrNil()
	}
	return runAt.UTC().Add(time.Millisecond - 1).Truncate(time.Millisecond)
}
