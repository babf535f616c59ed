package notice

import (
	"encoding/json"
	"strings"
	"testing"
)

type numbers map[string]string

func (n numbers) SubjectNumber(name string) string { return n[name] }

func (n numbers) FileNumber(name string, addNew bool) string {
	if n[name] == "" && addNew {
		return "file 9"
	}
	return n[name]
}

// sample returns a remark of the entry whose every text from the user is the secret.
func sample(e Entry, secret string) *Remark {
	var values []any
	for _, k := range e.kinds {
		var value any = secret
		switch {
		case k.most > 0 && k.origin == ours:
			value = []int{1, 2}
		case k.most > 0:
			value = []string{secret, secret}
		case k.whole:
			value = 3
		case k.origin == ours && strings.Contains(strings.Split(e.sentence, "%")[len(values)+1][:1], "s"):
			value = Phrase("words")
		case k.origin == ours:
			value = 1.5
		}
		values = append(values, value)
	}
	return e.remark(values...).At(Place{File: secret, Sheet: secret, Variable: secret, Line: 2, Column: 3, Name: secret})
}

func TestEveryEntryIsWordedAndNumbered(t *testing.T) {
	for code, e := range catalogue {
		named := sample(e, "Lovelace").About("Lovelace.tsv", "b", "c", "d", "e")
		if strings.Contains(named.Message, "%!") || !strings.HasSuffix(named.Message, ".") && !strings.HasSuffix(e.sentence, "%s") {
			t.Errorf("%s says %s", code, named.Message)
		}
		var stored Notice
		text, _ := json.Marshal(named)
		if err := json.Unmarshal(text, &stored); err != nil || stored != named {
			t.Errorf("%s comes back as %+v, %v", code, stored, err)
		}
		numbered := Numbered(stored, numbers{"b": "run 2"})
		if text, _ = json.Marshal(numbered); strings.Contains(string(text), "Lovelace") || !strings.HasPrefix(numbered.Message, "file 9, run 2 and 3 more, …, sheet") {
			t.Errorf("%s is numbered as %s", code, text)
		}
	}
}

func TestRewordingLeaksNoName(t *testing.T) {
	n := SameValues("ada").About("bob")
	n.Message = "An earlier release said that bob is a copy of ada."
	if got := Numbered(n, numbers{"ada": "run 1", "bob": "run 2"}).Message; !strings.HasPrefix(got, "run 2: The same values as run 1,") {
		t.Error(got)
	}
	for _, other := range []Notice{{Code: "of-a-later-release", Arguments: n.Arguments}, {Code: n.Code, Arguments: Arguments{`{"values":["ada","ada"]}`}}} {
		other.Level, other.Message = Warning, n.Message
		if text, _ := json.Marshal(Numbered(other, numbers{})); strings.Contains(string(text), "ada") {
			t.Errorf("got %s", text)
		}
	}
}

func TestExportsQuoteNoUnusedFileAndNoPath(t *testing.T) {
	for _, c := range []struct {
		remark *Remark
		want   string
	}{
		{NotANumber("Ada", "this run").At(Place{Line: 2, Column: 3, Name: "Ada"}), `a.tsv, line 2, column 3 ("…"): "…" is not a number.`},
		{Damaged(`the variable "Ada" is cut`), `a.tsv: It is damaged: the variable "…" is cut.`},
		{FlatNodes([]string{"V1", "/home/Ada/x"}), `a.tsv: Flat for a whole window or longer: "V1" and "…".`},
	} {
		got := Exported(c.remark.About("a.tsv"))
		if text, _ := json.Marshal(got); !strings.HasPrefix(got.Message, c.want) || strings.Contains(string(text), "Ada") {
			t.Errorf("got %s", text)
		}
	}
}
