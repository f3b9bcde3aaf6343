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

// reply is a successful answer, ready to send. Its header values are slices so that sending allocates none.
type reply struct {
	body                                []byte
	contentType, length, etag, encoding []string
	surrogateKey, cacheTag              []string
}

func newReply(contentType string, body []byte, siteID string, tags []string) *reply {
	r := &reply{body: body, contentType: []string{contentType}, length: []string{strconv.Itoa(len(body))}}
	// Weak, since it is the same with and without compression.
	r.etag = []string{`W/"` + strconv.FormatUint(xxhash.Sum64(body), 36) + `"`}
	if tags = forHeader(tags, siteID); len(tags) > 0 {
		r.surrogateKey, r.cacheTag = []string{strings.Join(tags, " ")}, []string{strings.Join(tags, ",")}
	}
	return r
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

func (r *reply) size() int {
	size := cap(r.body) + 300
	for _, header := range r.cacheTag {
		size += 2 * len(header)
	}
	return size
}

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
	r.body, r.length, r.encoding = bytes.Clone(packed.Bytes()), []string{strconv.Itoa(packed.Len())}, []string{"gzip"}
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
		return line == "*" || strings.Contains(line, strings.TrimPrefix(r.etag[0], "W/"))
	})
}

func (r *reply) send(w http.ResponseWriter, request *http.Request) {
	header := w.Header()
	if header["Etag"] = r.etag; r.cacheTag != nil {
		header["Surrogate-Key"], header["Cache-Tag"] = r.surrogateKey, r.cacheTag
	}
	if r.isKnownTo(request) {
		delete(header, "Content-Type")
		w.WriteHeader(http.StatusNotModified)
		return
	}
	if header["Content-Type"], header["Content-Length"] = r.contentType, r.length; r.encoding != nil {
		header["Content-Encoding"] = r.encoding
	}
	_ = cork.Write(w, request, r.body) // the client has gone
}
