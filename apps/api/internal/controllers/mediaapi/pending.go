package mediaapi

import (
	"bufio"
	"errors"
	"io"
	"maps"
	"net/http"
	"time"
)

// pendingReply holds back a success until the file's first bytes are at hand.
// http.ServeContent promises a body before it reads any, so a store that is away would show as a file that is cut short.
type pendingReply struct {
	http.ResponseWriter
	status int
	// failure is why there are no first bytes.
	failure error
}

func (p *pendingReply) WriteHeader(status int) {
	if status == http.StatusOK || status == http.StatusPartialContent {
		p.status = status
		return
	}
	p.ResponseWriter.WriteHeader(status)
}

// ReadFrom is how ServeContent sends the body.
func (p *pendingReply) ReadFrom(body io.Reader) (int64, error) {
	buffered := bufio.NewReader(body)
	if _, err := buffered.Peek(1); err != nil && !errors.Is(err, io.EOF) {
		p.failure = err
		return 0, err
	}
	p.begin()
	return io.Copy(p.ResponseWriter, buffered)
}

func (p *pendingReply) begin() {
	if p.status != 0 {
		p.ResponseWriter.WriteHeader(p.status)
		p.status = 0
	}
}

// serveContent leaves the reply as it found it when it returns an error.
func serveContent(w http.ResponseWriter, r *http.Request, headers http.Header, body io.ReadSeeker) error {
	before, reply := w.Header().Clone(), &pendingReply{ResponseWriter: w}
	maps.Copy(w.Header(), headers)
	if http.ServeContent(reply, r, "", time.Time{}, body); reply.failure != nil {
		clear(w.Header())
		maps.Copy(w.Header(), before)
		return reply.failure
	}
	reply.begin()
	return nil
}
