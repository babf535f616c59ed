package sched

import (
	"runtime"
	"time"
)

// longestWork is how long a page's thread works before the browser gets a turn.
const longestWork = 20 * time.Millisecond

var yielded time.Time // only in WASM, which has one thread

// Yield gives a page its thread back, if it has not had it for a while. Otherwise that happens only
// when every goroutine waits. Call it in any long loop that runs outside a task.
func Yield() {
	if runtime.GOOS == "js" && time.Since(yielded) > longestWork {
		time.Sleep(2 * time.Millisecond)
		yielded = time.Now()
	}
}
