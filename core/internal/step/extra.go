package step

import (
	"encoding/json"
	"maps"

	"brainstates/core/internal/option"
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
)

// A step whose keys no contract fixes needs no field in the settings or the result.

// Extra declares an option that is kept among the settings' More. It also returns the function that reads it.
func Extra[V any](o option.Option[V]) (*Option, func(result.Settings) V) {
	load := func(s result.Settings) (string, bool) {
		text, found := s.More[o.Name]
		return text, found
	}
	store := func(s *result.Settings, text string, isDefault bool) {
		more := map[string]string{}
		maps.Copy(more, s.More)
		more[o.Name] = text
		if isDefault {
			delete(more, o.Name)
		}
		s.More = nil
		if len(more) > 0 {
			s.More = more
		}
	}
	return option.Within(o, load, store)
}

// Part is the key of a step's output among the result's More.
type Part[T any] string

// With returns the output that records a value under the key.
func (key Part[T]) With(value T) (Output, error) {
	text, err := json.Marshal(value)
	return recorded{string(key), text}, err
}

// In returns the value that a result has under the key, if it has one that can be read.
func (key Part[T]) In(r *result.Result) (value T, found bool) {
	err := json.Unmarshal(r.More[string(key)], &value)
	return value, err == nil
}

// Redact returns the redaction that copies the part, once rename has replaced any names in it.
func (key Part[T]) Redact(rename func(*T, *redact.Names)) redact.Func {
	return func(from, to *result.Result, names *redact.Names) {
		value, found := key.In(from)
		if !found {
			return
		}
		rename(&value, names)
		if output, err := key.With(value); err == nil {
			output.Record(to)
		}
	}
}

type recorded struct {
	key  string
	text json.RawMessage
}

func (out recorded) Record(r *result.Result) {
	more := map[string]json.RawMessage{}
	maps.Copy(more, r.More)
	more[out.key] = out.text
	r.More = more
}
