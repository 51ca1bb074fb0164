package schedule

import (
	"errors"
	"runtime"
	"runtime/metrics"
	"time"
)

// memoryInterval is short enough that an attempt allocates only tens of megabytes between two looks.
const memoryInterval = 20 * time.Millisecond

// ErrMemory ends the lanes that were running when the heap passed its cap.
var ErrMemory = errors.New("skipped: it would pass the memory limit")

// enforceMemory backs up the methods' own size limits. Go cannot say which attempt holds the memory, so all end.
func (s *scheduler) enforceMemory() {
	if heapBytes() <= s.Memory {
		return
	}
	if runtime.GC(); heapBytes() <= s.Memory*3/4 {
		return
	}
	for _, cancel := range s.running {
		cancel(ErrMemory)
	}
}

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
