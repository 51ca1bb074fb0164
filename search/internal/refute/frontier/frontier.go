// Package frontier holds the queue and the visited set of a best-first search.
package frontier

// Queue yields the items of the least cost first, and among them the oldest. Costs are small.
type Queue struct {
	buckets [][]int32
	least   int
}

// Push adds an item with a cost of at least 0.
func (q *Queue) Push(item int32, cost int) {
	for len(q.buckets) <= cost {
		q.buckets = append(q.buckets, nil)
	}
	q.buckets[cost] = append(q.buckets[cost], item)
	q.least = min(q.least, cost)
}

// Pop removes the next item.
func (q *Queue) Pop() (item int32, ok bool) {
	for ; q.least < len(q.buckets); q.least++ {
		if bucket := q.buckets[q.least]; len(bucket) > 0 {
			q.buckets[q.least] = bucket[1:]
			return bucket[0], true
		}
	}
	return 0, false
}

// Seen is a set of 64-bit hashes. A collision only makes a search miss a state.
// It is an open table, which takes about half the time and memory of a map.
type Seen struct {
	slots []uint64
	count int
}

// Add reports whether the hash is new.
func (s *Seen) Add(hash uint64) bool {
	if 3*s.count >= 2*len(s.slots) {
		old := s.slots
		s.slots, s.count = make([]uint64, max(64, 2*len(old))), 0
		for _, h := range old {
			if h != 0 {
				s.Add(h)
			}
		}
	}
	hash |= 1 << 63 // 0 marks a free slot
	for i := hash; ; i++ {
		slot := &s.slots[i&uint64(len(s.slots)-1)]
		if *slot == hash {
			return false
		}
		if *slot == 0 {
			*slot = hash
			s.count++
			return true
		}
	}
}

// Mix folds a value into a hash. It has no random seed, so searches repeat.
func Mix(hash, value uint64) uint64 {
	hash = (hash ^ value) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}
