package redact

import (
	"io"
	"strconv"

	"brainstates/core/internal/format/delimited"
)

// register numbers the names of one kind, in the order in which it meets them.
type register struct {
	kind    string
	names   []string
	numbers map[string]string
}

// numberAt returns that of the name at an index, such as "run 3".
func (r *register) numberAt(index int) string { return r.kind + " " + strconv.Itoa(index+1) }

func (r *register) number(name string) string {
	if r.numbers == nil {
		r.numbers = map[string]string{}
	}
	if r.numbers[name] == "" {
		r.numbers[name] = r.numberAt(len(r.names))
		r.names = append(r.names, name)
	}
	return r.numbers[name]
}

// numberAll numbers names by their places, since they may repeat.
func (r *register) numberAll(names []string) (numbers []string) {
	r.names = names
	for i := range names {
		numbers = append(numbers, r.numberAt(i))
	}
	return numbers
}

// WriteKey writes a table of what each number stands for.
func (n *Names) WriteKey(w io.Writer) error {
	out := delimited.AppendHeader(nil, "number", "original", "sha256")
	for _, of := range []register{n.runs, n.subjects, n.files, n.nodes, n.networks, n.conditions, n.sessions, n.notices} {
		for i, name := range of.names {
			var checksum any
			if of.kind == n.files.kind {
				checksum = n.checksums[name]
			}
			out = delimited.AppendCells(out, of.numberAt(i), name, checksum)
		}
	}
	_, err := w.Write(out)
	return err
}
