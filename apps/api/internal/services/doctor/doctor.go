// Package doctor checks an installation, and says what to do about what it finds.
package doctor

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// Status is how a check went.
type Status string

// Only a failure makes the command fail.
const (
	OK      Status = "ok"
	Warning Status = "warning"
	Failed  Status = "failed"
)

// checkTimeout allows for reading a large SQLite file whole.
const checkTimeout = 5 * time.Minute

// Finding is one line of the report.
type Finding struct {
	Check   string `json:"check"`
	Status  Status `json:"status"`
	Message string `json:"message"`
}

// Report is all of them.
type Report struct {
	Checks []Finding `json:"checks"`
}

// Healthy reports whether nothing failed.
func (r Report) Healthy() bool {
	return !slices.ContainsFunc(r.Checks, func(f Finding) bool { return f.Status == Failed })
}

// Check looks at one thing.
type Check func(context.Context) Finding

// Run adds a check's finding, and reports whether that is good.
func (r *Report) Run(ctx context.Context, name string, check Check) bool {
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	finding := check(ctx)
	finding.Check = name
	r.Checks = append(r.Checks, finding)
	return finding.Status == OK
}

func (s Status) because(format string, args ...any) Finding {
	return Finding{Status: s, Message: fmt.Sprintf(format, args...)}
}

// Failure is the check of something that could not even be opened.
func Failure(err error) Check {
	return func(context.Context) Finding { return Failed.because("%v", err) }
}
