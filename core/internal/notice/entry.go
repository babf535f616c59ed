package notice

// Level is how much a notice matters.
type Level string

// The levels of a notice.
const (
	Info    Level = "info"    // something was guessed or passed over
	Warning Level = "warning" // the result may be affected
	Error   Level = "error"   // a file or setting was refused
)

// Topic is what several codes are about, for whatever places a notice or acts on it.
type Topic string

// The topics.
const (
	Comparison   Topic = "comparison"   // it stands beside the comparison of participants
	Reference    Topic = "reference"    // it stands beside the runs' sheets
	Networks     Topic = "networks"     // it stands beside the cohort's networks
	Patterns     Topic = "patterns"     // it stands beside those
	Fit          Topic = "fit"          // it is about single states' or segments' communities, and stands among the checks
	Omission     Topic = "omission"     // files or nodes were left out, which is said with the finding
	Encoding     Topic = "encoding"     // the user may have to choose a code page
	Emptiness    Topic = "emptiness"    // a file holds nothing at all
	Connectivity Topic = "connectivity" // a file holds matrices or small arrays, and no series
	Damage       Topic = "damage"       // a file breaks the rules of its format
	// NodesNamedByProse and ConditionsNamedByFiles say that those names may hold a person's.
	NodesNamedByProse      Topic = "nodes named by prose"
	ConditionsNamedByFiles Topic = "conditions named by files"
)

// Entry is one code of the catalogue.
type Entry struct {
	code  string
	level Level
	// skips marks a sound file that is no time series, and can be passed over.
	skips bool
	topic Topic
	// sentence has a verb of package fmt for each of the kinds.
	sentence string
	kinds    []kind
}

// Note returns the entry of something that was guessed.
func Note(code, sentence string) Entry { return Entry{code: code, level: Info, sentence: sentence} }

// Skip returns the entry of a file that is passed over.
func Skip(code, sentence string) Entry {
	return Entry{code: code, level: Info, skips: true, sentence: sentence}
}

// Warn returns the entry of something that may affect the result.
func Warn(code, sentence string) Entry { return Entry{code: code, level: Warning, sentence: sentence} }

// WarnAndSkip returns the entry of a file that is passed over, and that the user may have meant.
func WarnAndSkip(code, sentence string) Entry {
	return Entry{code: code, level: Warning, skips: true, sentence: sentence}
}

// Refuse returns the entry of a file that cannot be used.
func Refuse(code, sentence string) Entry { return Entry{code: code, level: Error, sentence: sentence} }

// On returns the entry with a topic.
func (e Entry) On(topic Topic) Entry {
	e.topic = topic
	return e
}

var catalogue = map[string]Entry{}

// add puts an entry in the catalogue, while its package initialises.
func add(e Entry, kinds ...kind) Entry {
	if _, taken := catalogue[e.code]; taken {
		panic("notice: two entries have the code " + e.code)
	}
	e.kinds = kinds
	catalogue[e.code] = e
	return e
}

// Plain adds an entry without arguments to the catalogue, and returns the function that makes its remark.
func Plain(e Entry) func() *Remark {
	e = add(e)
	return func() *Remark { return e.remark() }
}

// With1 is like [Plain] for an entry with one argument.
func With1[A any](e Entry, a Kind[A]) func(A) *Remark {
	e = add(e, a.kind)
	return func(a A) *Remark { return e.remark(a) }
}

// With2 is like [Plain] for an entry with two arguments.
func With2[A, B any](e Entry, a Kind[A], b Kind[B]) func(A, B) *Remark {
	e = add(e, a.kind, b.kind)
	return func(a A, b B) *Remark { return e.remark(a, b) }
}

// With3 is like [Plain] for an entry with three arguments.
func With3[A, B, C any](e Entry, a Kind[A], b Kind[B], c Kind[C]) func(A, B, C) *Remark {
	e = add(e, a.kind, b.kind, c.kind)
	return func(a A, b B, c C) *Remark { return e.remark(a, b, c) }
}

// With4 is like [Plain] for an entry with four arguments.
func With4[A, B, C, D any](e Entry, a Kind[A], b Kind[B], c Kind[C], d Kind[D]) func(A, B, C, D) *Remark {
	e = add(e, a.kind, b.kind, c.kind, d.kind)
	return func(a A, b B, c C, d D) *Remark { return e.remark(a, b, c, d) }
}
