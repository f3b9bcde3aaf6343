package replies

import (
	"net/http"
	"sync"
)

// maxPooledBytes keeps one huge reply from holding its memory for good.
const maxPooledBytes = 1 << 20

// recorder holds back what a route writes.
type recorder struct {
	header http.Header
	status int
	body   []byte
}

func (r *recorder) Header() http.Header    { return r.header }
func (r *recorder) WriteHeader(status int) { r.status = status }

func (r *recorder) Write(bytes []byte) (int, error) {
	r.body = append(r.body, bytes...)
	return len(bytes), nil
}

// Append lets a route write in place.
func (r *recorder) Append(appendTo func([]byte) []byte) { r.body = appendTo(r.body) }

type recorders struct{ pool sync.Pool }

func (p *recorders) take(header http.Header) *recorder {
	r, _ := p.pool.Get().(*recorder)
	if r == nil {
		r = new(recorder)
	}
	*r = recorder{header: header, status: http.StatusOK, body: r.body[:0]}
	return r
}

func (p *recorders) giveBack(r *recorder) {
	if r.header = nil; cap(r.body) <= maxPooledBytes {
		p.pool.Put(r)
	}
}
