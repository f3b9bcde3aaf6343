package doctor

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// maxSkew matters to schedules, locks and leases, which go by each node's clock.
	maxSkew = 2 * time.Second
	// lateJob is well past any pause of a healthy queue.
	lateJob = time.Minute
	// extraConnections is a process's beyond its pool.
	extraConnections = 5
	// spareConnections is for commands, and for those that PostgreSQL keeps to itself.
	spareConnections = 10
)

// Database is one that has not been migrated for the checks.
type Database interface {
	Describe(ctx context.Context) (contracts.DatabaseFacts, error)
	// Damage returns what the database's own check of its files finds.
	Damage(ctx context.Context) ([]string, error)
	// Mismatches names the collections and fields that lack their tables and columns.
	Mismatches(ctx context.Context) ([]string, error)
}

// Migrations is good only if the database can be opened without changing it.
func Migrations(database Database) Check {
	return func(ctx context.Context) Finding {
		switch facts, err := database.Describe(ctx); {
		case err != nil:
			return Failed.because("%v", err)
		case facts.Applied > facts.Known:
			return Failed.because("It is at version %d, and this binary knows only %d. Run a newer Pilcrow.", facts.Applied, facts.Known)
		case facts.Applied == 0:
			return Warning.because("%s answers, and is empty. pilcrow serve creates the tables.", facts.Product)
		case facts.Applied < facts.Known:
			return Warning.because("It is at version %d. Any other command migrates it to %d, so make a backup with the old binary first.", facts.Applied, facts.Known)
		default:
			return OK.because("%s, at version %d.", facts.Product, facts.Applied)
		}
	}
}

// NoDatabase is the check of an SQLite file that is not there.
func NoDatabase(path string) Check {
	return func(context.Context) Finding {
		return Warning.because("There is none at %s. pilcrow serve creates it; if you expected one, set PILCROW_DATA or PILCROW_DB.", path)
	}
}

// Server checks PostgreSQL's settings and clock.
func Server(database Database, clock contracts.Clock, pool int, nodes Nodes) Check {
	return func(ctx context.Context) Finding {
		running, noNodes := nodes.Running(ctx)
		before := clock()
		facts, err := database.Describe(ctx)
		skew, needed := max(before.Sub(facts.Now.Std()), facts.Now.Std().Sub(clock())), max(len(running), 1)*(pool+extraConnections)
		switch err = cmp.Or(err, noNodes); {
		case err != nil:
			return Failed.because("%v", err)
		case len(facts.Unsafe) > 0:
			return Failed.because("%s is off, so a crash can lose writes that were acknowledged.", strings.Join(facts.Unsafe, " and "))
		case skew > maxSkew:
			return Warning.because("Its clock and this machine's are %s apart. Schedules and locks need them in step.", skew.Round(time.Second))
		case needed+spareConnections > facts.MaxConnections:
			return Warning.because("The nodes may open %d connections, which leaves too few of max_connections, %d. Raise that, or lower PILCROW_DB_CONNECTIONS.", needed, facts.MaxConnections)
		default:
			return OK.because("Commits are durable, and the nodes need at most %d of its %d connections.", needed, facts.MaxConnections)
		}
	}
}

// Tables checks that the data is whole.
func Tables(database Database) Check {
	return func(ctx context.Context) Finding {
		damage, err := database.Damage(ctx)
		if len(damage) > 0 {
			return Failed.because("The database is damaged; restore a backup. %s", some(damage))
		}
		missing, failure := database.Mismatches(ctx)
		if err = cmp.Or(err, failure); err != nil {
			return Failed.because("%v", err)
		}
		if len(missing) > 0 {
			return Failed.because("These have no table or column; restore a backup: %s", some(missing))
		}
		return OK.because("Every collection and field has its table and column.")
	}
}

// Jobs checks that the queue is moving.
func Jobs(delay func(context.Context) (time.Duration, error)) Check {
	return func(ctx context.Context) Finding {
		switch late, err := delay(ctx); {
		case err != nil:
			return Failed.because("%v", err)
		case late > lateJob:
			return Warning.because("One has been due for %s. Only pilcrow serve runs jobs: is it running?", late.Round(time.Second))
		default:
			return OK.because("None is overdue.")
		}
	}
}

func some(all []string) string {
	const shown = 5
	if len(all) > shown {
		all = append(all[:shown:shown], "and more")
	}
	return strings.Join(all, ", ")
}
