package notice

import (
	"encoding/json"
	"fmt"
)

// Notice tells the user something about the input or the result.
type Notice struct {
	// File is the file or run concerned: the first, if there are several.
	File string `json:"file"`
	// Message is complete, with the file's name, the cause and the remedy. A later release may reword it.
	Message string `json:"message"`
	Level   Level  `json:"level"`
	// Code stays the same when the message is reworded. It is empty in results of release 0.1.0.
	Code      string    `json:"code,omitempty"`
	Arguments Arguments `json:"arguments,omitzero"`
}

// Arguments is what a notice's message is made from, besides its code. It holds JSON, so that notices can be compared.
type Arguments struct{ text string }

// MarshalJSON implements [json.Marshaler].
func (a Arguments) MarshalJSON() ([]byte, error) {
	if a.text == "" {
		return []byte("null"), nil
	}
	return []byte(a.text), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (a *Arguments) UnmarshalJSON(text []byte) error {
	a.text = string(text)
	if a.text == "null" {
		a.text = ""
	}
	return nil
}

// details is the JSON of [Arguments].
type details struct {
	Files  []any  `json:"files,omitempty"`
	Place  Place  `json:"place,omitzero"`
	Values []any  `json:"values,omitempty"`
	Advice string `json:"advice,omitempty"`
}

// notice words the entry.
func (e Entry) notice(d details) Notice {
	worded := make([]any, len(d.Values))
	for i, value := range d.Values {
		worded[i] = e.kinds[i].word(value)
	}
	n := Notice{Level: e.level, Code: e.code, Message: fmt.Sprintf(e.sentence, worded...)}
	if d.Advice != "" {
		n.Message += " " + catalogue[d.Advice].sentence
	}
	if len(d.Files) > 0 {
		where := fmt.Sprint(files.word(d.Files))
		if d.Place != (Place{}) {
			where += ", " + d.Place.String()
		}
		n.File, n.Message = fmt.Sprint(d.Files[0]), where+": "+n.Message
	}
	if text, _ := json.Marshal(d); string(text) != "{}" { // stored values never fail
		n.Arguments.text = string(text)
	}
	return n
}

// parts returns a notice's entry and details, if this release knows its code and the arguments fit that.
func parts(n Notice) (e Entry, d details, known bool) {
	e, known = catalogue[n.Code]
	if n.Arguments.text != "" && json.Unmarshal([]byte(n.Arguments.text), &d) != nil {
		return e, d, false
	}
	return e, d, known && len(d.Values) == len(e.kinds)
}

// TopicOf returns that of a notice, or "".
func TopicOf(n Notice) Topic {
	if n.Code == "" {
		return topicOfSentence(n)
	}
	return catalogue[n.Code].topic
}
