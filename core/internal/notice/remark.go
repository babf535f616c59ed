package notice

import (
	"encoding/json"
	"fmt"
	"strings"

	"brainstates/core/internal/words"
)

// Remark is a notice before it is known which files it is about. Equal remarks say the same.
// One that gives the cause of a refusal or a skip is also an error.
type Remark struct {
	Code string
	// Values is the arguments, as a JSON list.
	Values string `json:",omitempty"`
	Place  Place  `json:",omitzero"`
	// Advice is the code of a further sentence, which has no arguments.
	Advice string `json:",omitempty"`
}

// Place is where in a file something is. Numbers count from 1, and are 0 if they do not apply.
type Place struct {
	// File is one of a folder that is read as one run.
	File     string `json:"file,omitempty"`
	Sheet    string `json:"sheet,omitempty"`
	Variable string `json:"variable,omitempty"`
	// Line is a row if there is a Sheet.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	Frame  int `json:"frame,omitempty"`
	Node   int `json:"node,omitempty"`
	// Name is that of the column or the node.
	Name string `json:"name,omitempty"`
}

func (p Place) String() string {
	var parts []string
	addText := func(what, text string) {
		if text != "" {
			parts = append(parts, what+" "+words.Quote(text))
		}
	}
	addNumber := func(what string, number int) {
		if number > 0 {
			parts = append(parts, fmt.Sprint(what, " ", number))
		}
	}
	if p.File != "" {
		parts = append(parts, p.File)
	}
	addText("sheet", p.Sheet)
	addText("variable", p.Variable)
	if p.Sheet != "" {
		addNumber("row", p.Line)
	} else {
		addNumber("line", p.Line)
	}
	addNumber("column", p.Column)
	addNumber("frame", p.Frame)
	addNumber("node", p.Node)
	if p.Name != "" {
		return strings.Join(parts, ", ") + " (" + words.Quote(p.Name) + ")"
	}
	return strings.Join(parts, ", ")
}

func (e Entry) remark(values ...any) *Remark {
	for i, value := range values {
		values[i] = e.kinds[i].store(value)
	}
	text, _ := json.Marshal(values) // stored values never fail
	return &Remark{Code: e.code, Values: string(text)}
}

// At returns the remark with a place.
func (r Remark) At(place Place) *Remark {
	r.Place = place
	return &r
}

// And returns the remark with a further sentence.
func (r Remark) And(advice *Remark) *Remark {
	r.Advice = advice.Code
	return &r
}

// Skips reports whether it is about a sound file that is no time series, and can be passed over.
func (r *Remark) Skips() bool { return catalogue[r.Code].skips }

// Level returns that of its code.
func (r *Remark) Level() Level { return catalogue[r.Code].level }

// Topic returns that of its code, or "".
func (r *Remark) Topic() Topic { return catalogue[r.Code].topic }

func (r *Remark) Error() string { return r.About("the file").Message }

// About returns the notice about those files or runs, or without any, about the whole cohort.
func (r *Remark) About(names ...string) Notice {
	d := details{Place: r.Place, Advice: r.Advice}
	_ = json.Unmarshal([]byte(r.Values), &d.Values) // Entry.remark wrote them
	if len(names) > 0 && names[0] != "" {
		d.Files = files.store(names).([]any)
	}
	return catalogue[r.Code].notice(d)
}
