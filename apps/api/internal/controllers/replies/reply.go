package replies

import (
	"bytes"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/gzip"

	"github.com/pilcrow-cms/pilcrow/packages/cork"
	"github.com/pilcrow-cms/pilcrow/shared/contracts"
)

const (
	// Two headers hold the tags, and some proxies take only 4 KB of headers in all.
	maxTagBytes = 1400
	// A reply that fits one packet gains nothing from compression.
	minGzipBytes = 1024
)

// The headers that a reply carries with it.
const (
	contentType = iota
	contentLength
	contentEncoding
	etag
	surrogateKey
	cacheTag
)

// reply is a successful answer, ready to send. Its headers are one array, so that sending allocates nothing and the collector has little to trace.
type reply struct {
	body    []byte
	headers [cacheTag + 1]string
}

func newReply(mediaType string, body []byte, siteID string, tags []string) *reply {
	tags = forHeader(tags, siteID)
	return &reply{body, [...]string{
		contentType: mediaType, contentLength: strconv.Itoa(len(body)), surrogateKey: strings.Join(tags, " "), cacheTag: strings.Join(tags, ","),
		etag: `W/"` + strconv.FormatUint(xxhash.Sum64(body), 36) + `"`, // weak, since it is the same with and without compression
	}}
}

// forHeader makes tags fit by naming whole kinds, the one that takes most room first.
func forHeader(tags []string, siteID string) []string {
	for {
		total := 0
		for _, tag := range tags {
			total += len(tag) + 1
		}
		if total <= maxTagBytes {
			return tags
		}
		room, largest := map[string]int{}, ""
		for _, tag := range tags {
			kind := contracts.WholeKind(tag, siteID)
			if room[kind] += len(tag); room[kind] > room[largest] {
				largest = kind
			}
		}
		tags = append(contracts.Where(tags, func(tag string) bool { return contracts.WholeKind(tag, siteID) != largest }), largest)
	}
}

func (r *reply) size() int { return cap(r.body) + 2*len(r.headers[cacheTag]) + 200 }

// compressor keeps gzip's large state between uses.
type compressor struct{ writers sync.Pool }

func (c *compressor) gzipped(plain *reply) *reply {
	writer, _ := c.writers.Get().(*gzip.Writer)
	if writer == nil {
		writer = gzip.NewWriter(nil)
	}
	defer c.writers.Put(writer)
	var packed bytes.Buffer
	writer.Reset(&packed)
	_, _ = writer.Write(plain.body) // a buffer takes everything
	_ = writer.Close()
	r := *plain
	r.body, r.headers[contentLength], r.headers[contentEncoding] = bytes.Clone(packed.Bytes()), strconv.Itoa(packed.Len()), "gzip"
	return &r
}

func acceptsGzip(request *http.Request) bool {
	for _, line := range request.Header["Accept-Encoding"] {
		for coding := range strings.SplitSeq(line, ",") {
			if name, weight, weighed := strings.Cut(coding, ";"); strings.EqualFold(strings.TrimSpace(name), "gzip") {
				quality, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 64)
				return !weighed || err == nil && quality > 0
			}
		}
	}
	return false
}

func (r *reply) isKnownTo(request *http.Request) bool {
	return slices.ContainsFunc(request.Header["If-None-Match"], func(line string) bool {
		return line == "*" || strings.Contains(line, strings.TrimPrefix(r.headers[etag], "W/"))
	})
}

func (r *reply) send(w http.ResponseWriter, request *http.Request) {
	header := w.Header()
	set := func(name string, which int) {
		if r.headers[which] != "" {
			header[name] = r.headers[which : which+1 : which+1]
		}
	}
	set("Etag", etag)
	set("Surrogate-Key", surrogateKey)
	set("Cache-Tag", cacheTag)
	if r.isKnownTo(request) {
		delete(header, "Content-Type")
		w.WriteHeader(http.StatusNotModified)
		return
	}
	set("Content-Type", contentType)
	set("Content-Length", contentLength)
	set("Content-Encoding", contentEncoding)
	_ = cork.Write(w, request, r.body) // the client has gone
}
