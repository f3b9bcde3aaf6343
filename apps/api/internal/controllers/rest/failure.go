package rest

import (
	"errors"
	"net/http"

	"github.com/pilcrow-cms/pilcrow/packages/outage"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// Failure is the envelope of every reply that is not a success.
type Failure struct {
	Success bool        `json:"success"`
	Problem FailureInfo `json:"error"`
	status  int
	// cause is ours to log, and never to send.
	cause error
}

// FailureInfo says what went wrong.
type FailureInfo struct {
	Code    string `json:"code" doc:"Stable, for programs."`
	Message string `json:"message" doc:"For people."`
	Details any    `json:"details,omitempty" doc:"For bad input: issues, each with a path, a code and a message."`
}

func (f *Failure) Error() string { return f.Problem.Message }

// GetStatus implements huma.StatusError.
func (f *Failure) GetStatus() int { return f.status }

// FailureOf is the one place where errors become HTTP.
func FailureOf(err error) *Failure {
	if failure, ok := errors.AsType[*Failure](err); ok {
		return failure
	}
	if refusal, ok := contracts.AsRefusal(err); ok {
		return &Failure{Problem: FailureInfo{refusal.Code.Name, refusal.Message, refusal.Details}, status: statusOf(refusal.Code.Kind)}
	}
	if passing := refusalOfOutage(err); passing != nil {
		failure := FailureOf(passing)
		failure.cause = err
		return failure
	}
	problem := FailureInfo{Code: "INTERNAL_ERROR", Message: "Something went wrong on the server. Its log has the cause, under this reply's X-Request-Id."}
	return &Failure{Problem: problem, status: http.StatusInternalServerError, cause: err}
}

// clientGone is for the log and the metrics, where it would otherwise look like a fault of ours. The status is nginx's.
func clientGone(cause error) *Failure {
	return &Failure{Problem: FailureInfo{Code: "CLIENT_GONE", Message: "The client hung up."}, status: 499, cause: cause}
}

// refusalOfOutage cannot promise that nothing was changed: the answer to a commit may be what was lost.
func refusalOfOutage(err error) error {
	switch outage.Of(err) {
	case outage.Unreachable:
		return contracts.Unavailable.Errorf("The server cannot reach its database or its file store. Try again shortly.")
	case outage.Full:
		return contracts.DiskFull.Errorf("The server's disk is full, so this was not saved. Try again once its operator has made room.")
	case outage.Slow:
		return contracts.Timeout.Errorf("This took longer than the server allows. Try again, or ask for less at once.")
	default:
		return nil
	}
}

func statusOf(kind contracts.Kind) int {
	switch kind {
	case contracts.KindUnauthenticated:
		return http.StatusUnauthorized
	case contracts.KindForbidden:
		return http.StatusForbidden
	case contracts.KindNotFound:
		return http.StatusNotFound
	case contracts.KindMethodNotAllowed:
		return http.StatusMethodNotAllowed
	case contracts.KindConflict:
		return http.StatusConflict
	case contracts.KindTooLarge:
		return http.StatusRequestEntityTooLarge
	case contracts.KindTooMany:
		return http.StatusTooManyRequests
	case contracts.KindUnavailable:
		return http.StatusServiceUnavailable
	default:
		return http.StatusBadRequest
	}
}
