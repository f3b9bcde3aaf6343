// Package gcpace has the garbage collector leave a fixed room for garbage, in place of doubling the heap.
// A small heap is then collected less often, and a large cache does not cost twice its size.
package gcpace

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// Past the point where the room is this share of the heap, it grows with the heap.
	leastPercent = 15
	// The runtime scales its smallest heap, of 4 MB, by the percentage too.
	smallestHeap = 4 << 20
)

// Start sets the pace after every collection, for the life of the process. GOGC in the environment wins.
func Start(roomBytes uint64) {
	if os.Getenv("GOGC") == "" {
		pace(roomBytes)
	}
}

func pace(roomBytes uint64) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(percent(roomBytes, live[0].Value.Uint64()))
	// Nothing refers to this, so the next collection calls back.
	runtime.AddCleanup(new(*byte), pace, roomBytes)
}

func percent(roomBytes, liveBytes uint64) int {
	return int(max(leastPercent, 100*roomBytes/max(liveBytes, smallestHeap)))
}
