package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/notice"
	"brainstates/core/study"
)

// numbering is a result with numbers for names, and the key to them.
type numbering struct {
	result                                                       *study.Result
	runs, subjects, files, nodes, networks, conditions, sessions register
}

// register numbers the names of one kind, in the order in which it meets them.
type register struct {
	kind    string
	names   []string
	numbers map[string]string
}

// number returns a name's, such as "run 3".
func (r *register) number(name string) string {
	if r.numbers == nil {
		r.numbers = map[string]string{}
	}
	if r.numbers[name] == "" {
		r.names = append(r.names, name)
		r.numbers[name] = r.kind + " " + strconv.Itoa(len(r.names))
	}
	return r.numbers[name]
}

func newNumbering(named *study.Result) *numbering {
	r := *discreet(named)
	n := &numbering{
		result: &r, runs: register{kind: "run"}, subjects: register{kind: "subject"}, files: register{kind: "file"},
		nodes: register{kind: "node"}, networks: register{kind: "network"}, conditions: register{kind: "condition"}, sessions: register{kind: "session"},
	}
	// The order of names would give the key away.
	r.Runs = edited(byValue(r.Runs), func(run *study.RunResult) {
		run.Name, run.Subject = n.runs.number(run.Name), n.subjects.number(run.Subject)
	})
	if r.Individual != nil {
		n.numberIndividuals()
	}
	r.Inputs = slices.Clone(r.Inputs)
	slices.SortStableFunc(r.Inputs, func(a, b cohort.Input) int { return cmp.Compare(a.SHA256, b.SHA256) })
	for i, input := range r.Inputs {
		r.Inputs[i] = cohort.Input{Name: n.files.number(input.Name)}
	}
	telling := tellingWords(named)
	n.numberNodes(named, telling)
	n.numberNetworks(named, telling)
	n.numberConditions(named, telling)
	r.Notices = slices.Clone(r.Notices)
	for i, named := range r.Notices {
		r.Notices[i] = notice.Numbered(named, n)
		r.Notices[i].Message += fmt.Sprintf(" See notice %d in the key.", i+1)
	}
	return n
}

// numberIndividuals numbers the sessions, which may be dates, and the subjects of a comparison.
func (n *numbering) numberIndividuals() {
	r, in := n.result, *n.result.Individual
	if r.Individual = &in; in.Comparison != nil {
		c := *in.Comparison
		in.Comparison, c.Subjects = &c, edited(c.Subjects, func(s *study.Compared) { s.Subject = n.subjects.number(s.Subject) })
		slices.SortFunc(c.Subjects, func(a, b study.Compared) int {
			return cmp.Or(len(a.Subject)-len(b.Subject), cmp.Compare(a.Subject, b.Subject))
		})
		if c.Kind == study.Paired {
			c.Levels = edited(c.Levels, func(level *string) { *level = n.sessions.number(*level) })
			r.Settings.Compare = &c.Question
		}
	}
	for i, run := range r.Runs {
		if own := *run.Own; own.Session != "" {
			r.Runs[i].Own, own.Session = &own, n.sessions.number(own.Session)
		}
	}
}

// byValue returns the runs in an order that tells nothing of their names or their level.
func byValue(runs []study.RunResult) []study.RunResult {
	digests := map[string]string{}
	for _, run := range runs {
		curve, _ := run.PPDI.MarshalJSON() // it never fails
		digest := sha256.Sum256(curve)
		digests[run.Name] = string(digest[:])
	}
	return slices.SortedStableFunc(slices.Values(runs), func(a, b study.RunResult) int { return cmp.Compare(digests[a.Name], digests[b.Name]) })
}

// telling holds, in lower case, the words for which a node or condition loses its name.
type telling []string

// tellingWords returns the subjects' labels, and the files' and folders' names without endings.
func tellingWords(r *study.Result) (words telling) {
	const shortest = 4 // letters: a shorter word is inside many by chance
	add := func(name string) {
		for part := range strings.SplitSeq(strings.ToLower(name), "/") {
			if stem, _, _ := strings.Cut(part, "."); len(stem) >= shortest {
				words = append(words, stem)
			}
		}
	}
	for _, run := range r.Runs {
		add(run.Subject)
		add(strings.TrimPrefix(run.Subject, "sub-"))
	}
	for _, input := range r.Inputs {
		add(input.Name)
	}
	return slices.Compact(slices.Sorted(slices.Values(words)))
}

func (t telling) within(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(t, func(word string) bool { return strings.Contains(name, word) })
}

func says(r *study.Result, topic notice.Topic) bool {
	return slices.ContainsFunc(r.Notices, func(n cohort.Notice) bool { return notice.TopicOf(n) == topic })
}

// FileNumber implements [notice.Numbering].
func (n *numbering) FileNumber(name string, addNew bool) string {
	if known := cmp.Or(n.runs.numbers[name], n.files.numbers[name]); known != "" || !addNew {
		return known
	}
	return n.files.number(name)
}

// SubjectNumber implements [notice.Numbering].
func (n *numbering) SubjectNumber(name string) string { return n.subjects.numbers[name] }

// numberNodes numbers all nodes if they are named after files, or by lines that may be a
// title, or if any name is a path or telling.
func (n *numbering) numberNodes(named *study.Result, t telling) {
	var files strings.Builder
	for _, input := range named.Inputs {
		files.WriteString(path.Base(input.Name) + "/")
	}
	afterFiles := len(named.Inputs) >= len(named.Nodes) && !slices.ContainsFunc(named.Nodes, func(node string) bool { return !strings.Contains(files.String(), node) })
	if afterFiles || says(named, notice.NodesNamedByProse) || !slices.Equal(n.result.Nodes, named.Nodes) || slices.ContainsFunc(named.Nodes, t.within) {
		n.nodes.names = slices.Clone(n.result.Nodes) // which may repeat
		for i := range n.result.Nodes {
			n.result.Nodes[i] = "node " + strconv.Itoa(i+1)
		}
	}
}

// numberNetworks numbers all networks if the nodes are, or if any name is a path or telling.
func (n *numbering) numberNetworks(named *study.Result, t telling) {
	own := n.result.Networks
	if own != nil && (n.nodes.names != nil || !slices.Equal(own.Names, named.Networks.Names) || slices.ContainsFunc(own.Names, t.within)) {
		n.networks.names = slices.Clone(own.Names)
		for i := range own.Names {
			own.Names[i] = "network " + strconv.Itoa(i+1)
		}
	}
}

// numberConditions drops the events' columns that the analysis did not use, and numbers
// the conditions that are named after files, are paths, or are telling.
func (n *numbering) numberConditions(named *study.Result, t telling) {
	r, afterFiles := n.result, says(named, notice.ConditionsNamedByFiles)
	column := r.Settings.ConditionColumn
	for i, e := range r.Events {
		original := named.Events[i]
		if afterFiles || e.Condition != original.Condition || t.within(e.Condition) {
			n.conditions.number(e.Condition)
		}
		r.Events[i].Columns = nil
		if value, found := e.Columns[column]; found {
			if r.Events[i].Columns = map[string]string{column: value}; value != original.Columns[column] || t.within(value) {
				n.conditions.number(value)
			}
		}
	}
	for i, c := range patternConditions(r) {
		if afterFiles || c.Name != patternConditions(named)[i].Name || t.within(c.Name) {
			n.conditions.number(c.Name)
		}
	}
	for _, pair := range r.Settings.Contrasts {
		for _, side := range []string{pair.A, pair.B} {
			if t.within(side) {
				n.conditions.number(side)
			}
		}
	}
	renameConditions(r, func(name string) string { return cmp.Or(n.conditions.numbers[name], name) })
}

// WriteKey writes what the numbers of a [Report.Numbered] export stand for, whether or not
// that is set: a tab-separated table with the columns number, original and sha256. It
// undoes the numbering, so it is never among [Report.Files], and should be kept apart from them.
func (r Report) WriteKey(w io.Writer) error {
	n, checksums := newNumbering(r.Result), map[string]string{}
	for _, input := range r.Result.Inputs {
		checksums[input.Name] = input.SHA256
	}
	notices := register{kind: "notice"}
	for _, notice := range discreet(r.Result).Notices {
		notices.names = append(notices.names, notice.Message)
	}
	out := delimited.AppendHeader(nil, "number", "original", "sha256")
	for _, of := range []register{n.runs, n.subjects, n.files, n.nodes, n.networks, n.conditions, n.sessions, notices} {
		for i, name := range of.names {
			var checksum any
			if of.kind == n.files.kind {
				checksum = checksums[name]
			}
			out = delimited.AppendCells(out, of.kind+" "+strconv.Itoa(i+1), name, checksum)
		}
	}
	_, err := w.Write(out)
	return err
}
