package gcpace

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestThePaceFollowsTheHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	settles := func(what string, fits func(percent uint64) bool) {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		for deadline := time.Now().Add(time.Minute); ; runtime.GC() {
			if metrics.Read(sample); fits(sample[0].Value.Uint64()) {
				return
			} else if time.Now().After(deadline) {
				t.Fatalf("with %s, GOGC stays at %d", what, sample[0].Value.Uint64())
			}
		}
	}
	Start(16 << 20)
	large := make([]byte, 100<<20)
	settles("a large heap", func(percent uint64) bool { return percent == leastPercent })
	runtime.KeepAlive(large)
	settles("a small heap", func(percent uint64) bool { return percent == 400 })
}
