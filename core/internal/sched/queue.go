package sched

import "sync"

// queue hands out task indices so that a group stays with one worker until no
// untouched group is left; then idle workers help with the longest remainder.
type queue struct {
	mu      sync.Mutex
	groups  []span
	started int // groups before this one have a worker
}

type span struct{ next, end int }

func newQueue(tasks int, group func(int) string) *queue {
	q := &queue{}
	for i := range tasks {
		if i == 0 || group(i) == "" || group(i) != group(i-1) {
			q.groups = append(q.groups, span{i, i})
		}
		q.groups[len(q.groups)-1].end++
	}
	return q
}

// claim yields the tasks of one worker.
func (q *queue) claim(yield func(int) bool) {
	own := &span{}
	for {
		q.mu.Lock()
		if own.next == own.end {
			own = q.choose()
		}
		task, found := own.next, own.next < own.end
		if found {
			own.next++
		}
		q.mu.Unlock()
		if !found || !yield(task) {
			return
		}
	}
}

func (q *queue) choose() *span {
	if q.started < len(q.groups) {
		q.started++
		return &q.groups[q.started-1]
	}
	longest := &span{}
	for i := range q.groups {
		if g := &q.groups[i]; g.end-g.next > longest.end-longest.next {
			longest = g
		}
	}
	return longest
}
