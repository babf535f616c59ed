package step

import (
	"brainstates/core/internal/redact"
	"brainstates/core/internal/result"
)

// Exported returns a result as an ordinary export has it: whole, but without paths.
func Exported(r *result.Result) *result.Result {
	from, to, names := redact.Ordinary(r)
	redactAll(from, to, names)
	return to
}

// Numbered returns a result with numbers for names, and those names. It has only the parts of the
// steps that have a redaction.
func Numbered(r *result.Result) (*result.Result, *redact.Names) {
	from, to, names := redact.Numbered(r)
	to.Settings.More = nil
	for _, s := range registered {
		for _, o := range s.Options {
			if s.Redact == nil {
				o.Reset(&to.Settings)
			} else if text, found := from.Settings.More[o.Name]; found {
				_ = o.Set(&to.Settings, text) // a text that cannot be read is left out
			}
		}
	}
	redactAll(from, to, names)
	return to, names
}

func redactAll(from, to *result.Result, names *redact.Names) {
	for _, s := range registered {
		if s.Redact != nil {
			s.Redact(from, to, names)
		}
	}
}
