package redact

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/result"
)

// Names says what an export makes of each name.
type Names struct {
	// IsNumbered is false for an ordinary export, which only shortens paths.
	IsNumbered bool

	runs, subjects, files, nodes, networks, conditions, sessions, notices register

	telling telling
	// conditionsByFiles says that conditions are named after files.
	conditionsByFiles bool
	shortCondition    func(string) string
	checksums         map[string]string
}

func newNames(r *result.Result, numbered bool) *Names {
	n := &Names{
		IsNumbered: numbered, runs: register{kind: "run"}, subjects: register{kind: "subject"}, files: register{kind: "file"},
		nodes: register{kind: "node"}, networks: register{kind: "network"}, conditions: register{kind: "condition"},
		sessions: register{kind: "session"}, notices: register{kind: "notice"}, checksums: map[string]string{},
	}
	var cells []string
	for _, e := range r.Events {
		cells = slices.AppendSeq(append(cells, e.Condition), maps.Values(e.Columns))
	}
	if r.Individual != nil { // runs in different orders share no events
		for _, c := range r.Individual.Conditions {
			cells = append(cells, c.Name)
		}
	}
	n.shortCondition = shortener(cells)
	if numbered {
		n.telling, n.conditionsByFiles = tellingWords(r), hasNotice(r, notice.ConditionsNamedByFiles)
		for _, input := range r.Inputs {
			n.checksums[input.Name] = input.SHA256
		}
	}
	return n
}

func hasNotice(r *result.Result, topic notice.Topic) bool {
	return slices.ContainsFunc(r.Notices, func(n cohort.Notice) bool { return notice.TopicOf(n) == topic })
}

func (n *Names) number(in *register, name string) string {
	if !n.IsNumbered || name == "" {
		return name
	}
	return in.number(name)
}

// Run returns what stands for a run's name.
func (n *Names) Run(name string) string { return n.number(&n.runs, name) }

// Subject returns what stands for a subject's label.
func (n *Names) Subject(label string) string { return n.number(&n.subjects, label) }

// Session returns what stands for a session's label, which may be a date.
func (n *Names) Session(label string) string { return n.number(&n.sessions, label) }

// Condition returns what stands for a condition, or for a frame in digits. It is numbered if
// it is named after a file, is a path, or is telling.
func (n *Names) Condition(name string) string {
	short := n.shortCondition(name)
	_, err := strconv.ParseFloat(name, 64)
	ofFile := n.conditionsByFiles && name != result.Rest && err != nil
	if ofFile || short != name || n.telling.within(name) || n.conditions.numbers[short] != "" {
		return n.number(&n.conditions, short)
	}
	return short
}

// Edge returns what stands for the start or the end of a condition, as [result.Edge] words it.
func (n *Names) Edge(edge string) string {
	if which, condition, found := result.SplitEdge(edge); found {
		return result.Edge(which, n.Condition(condition))
	}
	return edge
}

// States returns states, segments or patterns with what stands for their conditions.
func (n *Names) States(states []result.State) []result.State {
	return Edited(states, func(s *result.State) { s.Name, s.Condition = n.Condition(s.Name), n.Condition(s.Condition) })
}

// Networks returns what stands for their names. All are numbered if the nodes are, or if any is a path or telling.
func (n *Names) Networks(names []string) []string {
	short := shortened(names)
	if n.IsNumbered && (n.nodes.names != nil || !slices.Equal(short, names) || slices.ContainsFunc(names, n.telling.within)) {
		return n.networks.numberAll(short)
	}
	return short
}

// numberNodes numbers all nodes if they are named after files, or by lines that may be a
// title, or if any name is a path or telling.
func (n *Names) numberNodes(r *result.Result) []string {
	var files strings.Builder
	for _, input := range r.Inputs {
		files.WriteString(path.Base(input.Name) + "/")
	}
	afterFiles := len(r.Inputs) >= len(r.Nodes) && result.All(r.Nodes, func(node string) bool { return strings.Contains(files.String(), node) })
	short := shortened(r.Nodes)
	if afterFiles || hasNotice(r, notice.NodesNamedByProse) || !slices.Equal(short, r.Nodes) || slices.ContainsFunc(r.Nodes, n.telling.within) {
		return n.nodes.numberAll(short)
	}
	return short
}

// events returns them with what stands for their conditions, and with only the columns that are kept.
func (n *Names) events(events []cohort.Event, keeps func(column string) bool) []cohort.Event {
	return Edited(events, func(e *cohort.Event) {
		if n.conditionsByFiles {
			n.conditions.number(n.shortCondition(e.Condition))
		}
		columns := map[string]string{}
		e.Condition = n.Condition(e.Condition)
		for name, value := range e.Columns {
			if keeps(name) {
				columns[name] = n.Condition(value)
			}
		}
		e.Columns = columns
	})
}

// noticeNumbers implements [notice.Numbering].
type noticeNumbers struct{ *Names }

func (n noticeNumbers) FileNumber(name string, addNew bool) string {
	if known := cmp.Or(n.runs.numbers[name], n.files.numbers[name]); known != "" || !addNew {
		return known
	}
	return n.files.number(name)
}

func (n noticeNumbers) SubjectNumber(label string) string { return n.subjects.numbers[label] }
