package page

import (
	"fmt"
	"math"
	"time"

	"brainstates/internal/words"
)

const (
	// heapLimit is the bytes that WASM can address, in the page and in each worker.
	heapLimit = 4e9
	// slower is how much longer a usual browser takes than one worker alone on a recent processor.
	slower = 2
)

// load is the sizes that decide what an analysis costs. The formulas below are fitted to
// timings and heaps in WASM, and BenchmarkPage prints their answers beside what it measures.
type load struct {
	nodes, runs float64
	// frames counts those of all runs, and longest those of one.
	frames, longest float64
	// states is a guess unless they are fixed by hand: the curve has a minimum about every two windows.
	states, contrasts float64
	// scans holds the communities of each scan, those of a sweep too.
	scans          []int
	paper, eachRun bool
}

func loadOf(p plan) load {
	s, runs := p.settings, p.cohort.Runs()
	l := load{nodes: float64(len(p.cohort.Nodes())), runs: float64(len(runs)), contrasts: float64(len(s.Contrasts)), paper: s.Engine == "paper", eachRun: s.EachRun}
	for _, run := range runs {
		l.frames, l.longest = l.frames+float64(run.Frames()), max(l.longest, float64(run.Frames()))
	}
	l.states = max(l.longest/float64(2*s.Window)-0.5, 1)
	if s.StatesAt != nil {
		l.states = float64(len(s.StatesAt))
	}
	for range 1 + len(s.SweepWindows) {
		l.scans = append(l.scans, s.Communities)
	}
	l.scans = append(l.scans, s.SweepCommunities...)
	return l
}

// networks counts the states, half as many segments, and a few patterns.
func (l load) networks() float64 {
	count := l.states + max(l.states/2, 1)
	if l.eachRun {
		count += 3
	}
	return count
}

func (l load) time(workers int) time.Duration {
	n, scan := l.nodes, 0.0 // all in microseconds
	for _, communities := range l.scans {
		switch k := float64(communities); {
		case l.paper:
			scan += l.frames * (35*n + 2*n*n)
		case n < 10*k: // labels move one at a time
			scan += l.frames * (0.3*n*k*(k+3) + 0.07*n*n)
		default:
			scan += l.frames * (35 + 0.8*n + (0.0017+0.00055*k)*n*n)
		}
	}
	boundaries := 7e5 + l.frames*(20+0.65*n) // on one worker
	sums := 0.5*l.frames*n + 0.05*l.networks()*l.runs*n*n
	fits := l.networks() * (4500*min(n, 80) + 0.7*n*n)
	if l.runs >= 3 {
		fits *= 1.6 // subjects are resampled
	}
	if l.eachRun {
		sums += l.frames * (350 + 4*n)
	}
	w, patterns := float64(workers), 0.0
	if l.eachRun {
		patterns = 450 * min(l.frames, 48_000)
	}
	return time.Duration(slower * ((scan+patterns)/w + boundaries + sums/min(w, l.runs) + fits/min(w, l.networks())) * float64(time.Microsecond))
}

// memory returns the peak bytes of the page and of a worker. A heap is up to twice what is in use.
func (l load) memory() (page, worker float64) {
	matrix := 8 * l.nodes * l.nodes
	sample := min(l.runs, max(20, min(200, 64e6/matrix))) * matrix / 4 // half a matrix of singles for each bundle of subjects
	page = 40e6 + 2*(1.25*matrix*(l.networks()+2*l.contrasts)+2*sample+min(64e6, sample*l.networks())+40*l.frames)
	worker = 40e6 + 2*(min(48e6, 8*l.frames*l.nodes)+16*l.longest*l.nodes+10*matrix+3*sample+100*l.frames)
	return page, worker
}

// forecast says what the analysis will take, and warns if it will not fit.
func (l load) forecast(workers int) (says, warning string) {
	page, worker := l.memory()
	says = fmt.Sprintf("Roughly %s on %s, and %s of memory", roughly(l.time(workers)), words.Count(workers, "core"), gigabytes(page+float64(workers)*worker))
	if most := max(page, worker); most > heapLimit {
		remedy := "Use the command, brainstates run, which has no such limit, or fewer nodes."
		if page > worker {
			remedy = "Use the command, brainstates run, which has no such limit; or fewer nodes; or a longer window, which gives fewer states."
		}
		warning = fmt.Sprintf(
			"This will probably not fit: it needs about %s in one piece, and a browser gives at most %s. %s",
			gigabytes(most),
			gigabytes(heapLimit),
			remedy,
		)
	}
	return says, warning
}

// gigabytes words a size, rounded up.
func gigabytes(bytes float64) string {
	if bytes > 10e9 {
		return fmt.Sprintf("%g GB", math.Ceil(bytes/1e9))
	}
	return fmt.Sprintf("%g GB", math.Ceil(bytes/1e8)/10)
}

// roughly words a duration no more exactly than it is known.
func roughly(d time.Duration) string {
	round := func(unit time.Duration) int { return int(math.Round(float64(d) / float64(unit))) }
	switch {
	case d < 12*time.Second:
		return words.Count(max(round(time.Second), 1), "second")
	case d < 55*time.Second:
		return words.Count(5*round(5*time.Second), "second")
	case d < 90*time.Minute:
		return words.Count(round(time.Minute), "minute")
	}
	return words.Count(round(time.Hour), "hour")
}
