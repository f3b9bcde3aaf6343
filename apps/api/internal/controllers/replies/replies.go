// Package replies stands before the delivery routes. It answers from the response cache where
// it can, and gives every reply its validator, its compression and its headers for CDNs.
package replies

import (
	"bytes"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/pilcrow-cms/pilcrow/apps/api/internal/controllers/rest"
	"github.com/pilcrow-cms/pilcrow/apps/api/internal/services/reading"
	"github.com/pilcrow-cms/pilcrow/packages/tagcache"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

// StreamPath is the one delivery route that is not held back until it is whole.
const StreamPath = "/api/public/changes"

// Options sets the cache up.
type Options struct {
	// MaxBytes is zero for no cache.
	MaxBytes uint64
	// CDNSeconds is how long shared caches may keep a reply without asking again.
	CDNSeconds int
}

// Replies is the middleware.
type Replies struct {
	readings *reading.Service
	// cache is nil when it is off.
	cache      *tagcache.Cache[*reply]
	recorders  recorders
	compressor compressor

	public, private, vary, hit []string
}

// New returns the middleware, with an empty cache.
func New(readings *reading.Service, options Options) *Replies {
	m := &Replies{
		readings: readings, public: []string{"public, no-cache"}, private: []string{"private, no-store"},
		vary: []string{rest.SiteHeader + ", Authorization, Accept-Encoding"}, hit: []string{"cache;desc=hit"},
	}
	if options.CDNSeconds > 0 {
		m.public = []string{fmt.Sprint("public, max-age=0, s-maxage=", options.CDNSeconds)}
	}
	if options.MaxBytes > 0 {
		m.cache = tagcache.New[*reply](readings.Ledger, options.MaxBytes)
	}
	return m
}

// Middleware leaves a request for an unknown or suspended site to the route, which refuses it.
func (m *Replies) Middleware(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		request := c.Request()
		if request.Method != http.MethodGet || !strings.HasPrefix(request.URL.Path, "/api/public/") {
			return next(c)
		}
		ctx := request.Context()
		call := rest.CallOf(ctx)
		call.Header["Vary"] = m.vary
		r, err := m.readings.Begin(ctx, rest.SiteNamed(c), request.Host)
		if err != nil || r.Site.Suspended {
			return next(c)
		}
		if secret, given := rest.BearerToken(request); given {
			call.BadToken = m.readings.Unlock(ctx, &r, secret)
			if _, refused := contracts.AsRefusal(call.BadToken); call.BadToken != nil && !refused {
				return call.BadToken
			}
		}
		if call.Site = r.Site; request.URL.Path == StreamPath {
			return next(c)
		}
		if m.cache == nil || r.Sharing != reading.Shared {
			call.Cache = "bypass"
			_, err := m.answer(c, next, r, false)
			return err
		}
		return m.throughCache(c, next, r)
	}
}

func (m *Replies) throughCache(c echo.Context, next echo.HandlerFunc, r reading.Reading) (err error) {
	request := c.Request()
	key, timing := r.Site.ID+request.URL.EscapedPath()+"?"+request.URL.RawQuery, m.hit
	call := rest.CallOf(request.Context())
	kept, found := m.cache.Get(key)
	if call.Cache = "hit"; !found {
		call.Cache = "miss"
		started, asked := time.Now(), false
		filled := m.cache.Fill(key, r.Since, func() (made *tagcache.Tagged[*reply]) {
			asked = true
			made, err = m.answer(c, next, r, true)
			return made
		})
		if filled == nil && !asked {
			_, err = m.answer(c, next, r, false) // what another request got was not for sharing
		}
		if filled == nil {
			return err
		}
		kept, timing = *filled, timingOf("miss", started)
	}
	if len(kept.Value.body) >= minGzipBytes && acceptsGzip(request) {
		kept = m.gzipped("gzip "+key, r.Since, kept)
	}
	m.send(c, kept.Value, m.public, timing)
	return nil
}

func (m *Replies) gzipped(key string, since tagcache.Stamp, plain tagcache.Tagged[*reply]) tagcache.Tagged[*reply] {
	if kept, found := m.cache.Get(key); found {
		return kept
	}
	return *m.cache.Fill(key, since, func() *tagcache.Tagged[*reply] {
		packed := m.compressor.gzipped(plain.Value)
		return &tagcache.Tagged[*reply]{Value: packed, Tags: plain.Tags, Bytes: packed.size()}
	})
}

// answer runs the route. It returns a reply that is wanted for the cache and may go there, and sends any other itself.
func (m *Replies) answer(c echo.Context, next echo.HandlerFunc, r reading.Reading, forCache bool) (*tagcache.Tagged[*reply], error) {
	started, request := time.Now(), c.Request()
	written := m.recorders.take(c.Response().Header())
	defer m.recorders.giveBack(written)
	if err := m.recordWhole(c, next, &r, written); err != nil {
		return nil, err
	}
	mediaType := written.header.Get(echo.HeaderContentType)
	if written.status != http.StatusOK {
		if r.Sharing >= reading.Personal {
			written.header["Cache-Control"] = m.private
		}
		return nil, c.Blob(written.status, mediaType, written.body)
	}
	tags, control := r.Tags(), m.public
	if r.Sharing >= reading.Personal {
		tags, control = nil, m.private
	}
	if forCache && r.Sharing == reading.Shared {
		kept := newReply(mediaType, bytes.Clone(written.body), r.Site.ID, tags)
		return &tagcache.Tagged[*reply]{Value: kept, Tags: tags, Bytes: kept.size()}, nil
	}
	made := newReply(mediaType, written.body, r.Site.ID, tags)
	if len(made.body) >= minGzipBytes && acceptsGzip(request) && !made.isKnownTo(request) {
		made = m.compressor.gzipped(made)
	}
	timing := timingOf("bypass", started)
	if r.Sharing == reading.Guarded {
		timing = []string{"cache;desc=bypass"}
	}
	m.send(c, made, control, timing)
	return nil, nil
}

// recordWhole runs the route again if a release was committed while it ran.
func (m *Replies) recordWhole(c echo.Context, next echo.HandlerFunc, r *reading.Reading, into *recorder) error {
	ctx, curtain := c.Request().Context(), m.readings.Curtain
	c.SetRequest(c.Request().WithContext(r.In(ctx)))
	for {
		scene, err := curtain.Await(ctx, r.Site.ID)
		if err != nil {
			return err
		}
		if err := record(c, next, into); curtain.Current(r.Site.ID) == scene {
			return err
		}
		into.status, into.body = http.StatusOK, into.body[:0]
	}
}

// record runs a route into a recorder, and leaves the response as if nothing had been written, also after a panic.
func record(c echo.Context, next echo.HandlerFunc, into *recorder) error {
	response := c.Response()
	defer func(untouched echo.Response) { *response = untouched }(*response)
	response.Writer = into
	return next(c)
}

func (m *Replies) send(c echo.Context, r *reply, control, timing []string) {
	header := c.Response().Header()
	header["Cache-Control"], header["Server-Timing"] = control, timing
	r.send(c.Response(), c.Request())
}

func timingOf(outcome string, started time.Time) []string {
	return []string{"cache;desc=" + outcome + ", app;dur=" + strconv.FormatFloat(time.Since(started).Seconds()*1000, 'f', 2, 64)}
}
