package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"
)

// The text of a result with a thousand nodes or ten thousand runs has hundreds of
// megabytes. It is written and read in parts, since a page's heap never shrinks.

// WriteJSON writes the result as result.json.
func (r *Result) WriteJSON(w io.Writer) error {
	small := *r
	small.Segments, small.States, small.Contrasts, small.Runs = withoutMatrices(r.Segments), withoutMatrices(r.States), slices.Clone(r.Contrasts), nil
	for i := range small.Contrasts {
		small.Contrasts[i].Difference, small.Contrasts[i].P = nil, nil
	}
	var patterns []State
	var edges *EdgeEffects
	if r.Individual != nil {
		patterns, small.Individual = r.Individual.Patterns, new(*r.Individual)
		small.Individual.Patterns = withoutMatrices(patterns)
		if c := r.Individual.Comparison; c != nil && c.Edges != nil {
			edges, small.Individual.Comparison = c.Edges, new(*c)
			small.Individual.Comparison.Edges = &EdgeEffects{}
		}
	}
	text, err := json.Marshal(&small)
	if err != nil {
		return err
	}
	out := splicer{bufio.NewWriterSize(w, 64<<10), text, nil}
	for _, s := range slices.Concat(r.Segments, r.States) {
		if s.Network != nil {
			splice(&out, "matrix", s.Matrix)
		}
	}
	for _, c := range r.Contrasts {
		splice(&out, "difference", c.Difference)
		splice(&out, "p", c.P)
	}
	for _, s := range patterns {
		splice(&out, "matrix", s.Matrix)
	}
	if edges != nil {
		splice(&out, "difference", edges.Difference)
		splice(&out, "p", edges.P)
	}
	splice(&out, "runs", r.Runs)
	out.write(append(out.rest, '\n'))
	return errors.Join(out.err, out.to.Flush())
}

func withoutMatrices(states []State) []State {
	states = slices.Clone(states)
	for i, s := range states {
		if s.Network != nil {
			n := *s.Network
			n.Matrix, states[i].Network = nil, &n
		}
	}
	return states
}

// splicer copies JSON, and puts lists in the place of its nulls.
type splicer struct {
	to   *bufio.Writer
	rest []byte
	err  error
}

func (s *splicer) write(text []byte) { _, _ = s.to.Write(text) } // Flush reports any error

// splice copies up to the next null of that key, and writes the items in its place.
func splice[T any](s *splicer, key string, items []T) {
	before, after, found := bytes.Cut(s.rest, []byte(`"`+key+`":null`))
	if !found {
		s.err = errors.New("the result has no place for its " + key)
		return
	}
	s.write(before)
	s.write([]byte(`"` + key + `":[`))
	for i, item := range items {
		text, err := json.Marshal(item)
		if err != nil {
			s.err = err
			return
		}
		if i > 0 {
			s.write([]byte(","))
		}
		s.write(text)
	}
	s.write([]byte("]"))
	s.rest = after
}

// ReadJSON undoes WriteJSON, for keys in any order. After an error it keeps what came before.
func ReadJSON(r *Result, from io.Reader) error {
	in := json.NewDecoder(from)
	if err := expect(in, '{'); err != nil {
		return err
	}
	for in.More() {
		key, err := in.Token()
		if err != nil {
			return err
		}
		switch key {
		case "segments":
			r.Segments, err = readList[State](in)
		case "states":
			r.States, err = readList[State](in)
		case "contrasts":
			r.Contrasts, err = readList[Contrast](in)
		case "runs":
			r.Runs, err = readList[RunResult](in)
		default:
			err = r.readMember(in, key.(string))
		}
		if err != nil {
			return err
		}
	}
	if err := expect(in, '}'); err != nil {
		return err
	}
	if _, err := in.Token(); !errors.Is(err, io.EOF) {
		return errors.New("something follows its end")
	}
	return nil
}

func (r *Result) readMember(in *json.Decoder, key string) error {
	var value json.RawMessage
	if err := in.Decode(&value); err != nil {
		return err
	}
	object, err := json.Marshal(map[string]json.RawMessage{key: value})
	if err != nil {
		return err
	}
	return json.Unmarshal(object, r)
}

func readList[T any](in *json.Decoder) ([]T, error) {
	if err := expect(in, '['); err != nil {
		return nil, err
	}
	items := []T{}
	for in.More() {
		var item T
		if err := in.Decode(&item); err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, expect(in, ']')
}

func expect(in *json.Decoder, want json.Delim) error {
	token, err := in.Token()
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	} else if err == nil && token != want {
		return errors.New("a " + want.String() + " is missing")
	}
	return err
}
