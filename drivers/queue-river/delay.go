package queueriver

import (
	"context"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
)

// Delay implements queue.Delayer.
func (q *riverQueue) Delay(ctx context.Context) (time.Duration, error) {
	oldest := river.NewJobListParams().States(rivertype.JobStateAvailable).OrderBy(river.JobListOrderByScheduledAt, river.SortOrderAsc).First(1)
	found, err := q.inserter.JobList(ctx, oldest)
	if err != nil || len(found.Jobs) == 0 {
		return 0, err
	}
	return max(q.options.Now().Sub(found.Jobs[0].ScheduledAt), 0), nil
}
