package monitor

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"sync/atomic"
	"time"
)

const (
	// budget is for all of a page's requests, and within what a job may take.
	budget       = 25 * time.Second
	maxPageBytes = 8 << 20
)

// measurement is of one page, in milliseconds.
type measurement struct {
	Path   string    `json:"path"`
	ColdMS float64   `json:"coldMs"`
	WarmMS []float64 `json:"warmMs,omitempty"`
	// ColdTimings and WarmTimings are from the Server-Timing of the cold reply and of the last warm one.
	ColdTimings []timing `json:"coldTimings,omitempty"`
	WarmTimings []timing `json:"warmTimings,omitempty"`
	// Error is why it is incomplete. Such a one counts for no figure.
	Error string `json:"error,omitempty"`
}

// measure asks once past every cache on a new connection, once to fill those caches, and then for the samples.
func measure(ctx context.Context, client *http.Client, of plan, path string) measurement {
	ctx, cancel := context.WithTimeout(ctx, budget)
	defer cancel()
	direct := *client
	direct.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	m := measurement{Path: path}
	for n := -2; n < of.Samples; n++ {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, of.Origin+path, nil)
		var ms float64
		var timings []timing
		if err == nil {
			// The last one closes the connection, so that the next cold one cannot have it.
			request.Close = n == of.Samples-1
			ms, timings, err = timeRequest(&direct, request, n == -2)
		}
		switch {
		case errors.Is(err, context.DeadlineExceeded) && len(m.WarmMS) > 0:
			return m // a slow page has fewer samples
		case err != nil:
			m.Error = fmt.Sprintf("%.300s", err)
			return m
		case n == -2:
			m.ColdMS, m.ColdTimings = ms, timings
		case n >= 0:
			m.WarmMS, m.WarmTimings = append(m.WarmMS, ms), timings
		}
	}
	return m
}

func timeRequest(client *http.Client, request *http.Request, cold bool) (ms float64, _ []timing, _ error) {
	request.Header.Set("User-Agent", "Pilcrow-Monitor/1.0")
	if address := request.URL; cold {
		request.Header.Set("Cache-Control", "no-cache")
		if address.RawQuery != "" {
			address.RawQuery += "&"
		}
		address.RawQuery += "_cold=" + rand.Text()
	}
	var waited atomic.Int64
	began := time.Now()
	trace := &httptrace.ClientTrace{GotFirstResponseByte: func() { waited.Store(int64(time.Since(began))) }}
	response, err := client.Do(request.WithContext(httptrace.WithClientTrace(request.Context(), trace)))
	if named, is := errors.AsType[*url.Error](err); is {
		return 0, nil, named.Err
	}
	defer response.Body.Close()
	waited.CompareAndSwap(0, int64(time.Since(began))) // not every transport traces
	// Read to its end, it leaves the connection for the next.
	_, err = io.Copy(io.Discard, io.LimitReader(response.Body, maxPageBytes))
	if response.StatusCode/100 == 3 {
		err = fmt.Errorf("it answered %d; choose the page that it leads to", response.StatusCode)
	} else if response.StatusCode/100 != 2 {
		err = fmt.Errorf("it answered %d", response.StatusCode)
	}
	return math.Round(time.Duration(waited.Load()).Seconds()*1e5) / 100, parseTimings(response.Header.Values("Server-Timing")), err
}
