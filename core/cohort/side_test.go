package cohort

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"
)

const (
	abc  = "a b c\n1.5 7 2\n2.5 6 1\n0 5 3\n1 7 1\n"
	bare = "1.5 7 2\n2.5 6 1\n0 5 3\n1 7 1\n"
)

func TestCoordinates(t *testing.T) {
	const rows, placed = "10 -20 3\n%s 40 5 6\n%s -7 8 9\n", "[[10 -20 3] [40 5 6] [-7 8 9]]"
	table := func(a, b, c string) string { return fmt.Sprintf("name x y z\n%s "+rows, a, b, c) }
	for name, c := range map[string]struct{ run, file, text, want, says string }{
		"by name":         {abc, "n.csv", "Z,label,X,Y\n9,c,-7,8\n0,d,0,0\n3,a,10,-20\n6,b,40,5\n", "[a b c]" + placed, ""},
		"BrainNet":        {abc, "n.node", "# x y z\n10 -20 3 1 1 -\n40 5 6 1 1 -\n-7 8 9 1 1 -\n", "[a b c]" + placed, "in the same order"},
		"names are lent":  {bare, "n.tsv", table("p", "q", "r"), "[p q r]" + placed, "in the same order"},
		"other names":     {abc, "n.tsv", table("p", "q", "r"), "[a b c]" + placed, `"a" is placed as "p"`},
		"a node is flat":  {"1.5 7 2\n2.5 7 1\n0 7 3\n1 7 1\n", "n.tsv", table("p", "q", "r"), "[p r][[10 -20 3] [-7 8 9]]", "constant"},
		"order in doubt":  {abc, "n.tsv", table("b", "a", "r"), "[a b c][]", `has "a" in row 2`},
		"units":           {abc, "n.tsv", "Nodes\t\tPlace\t\n" + with(table("- mm mm mm\na", "b", "c"), " ", "\t"), "[a b c]" + placed, "taken for units"},
		"voxels":          {abc, "n.tsv", "x y z\n10 120 3\n4 5 6\n7 8 9\n", "[a b c][]", "outside the head"},
		"a missing place": {abc, "n.tsv", "x y z\n10 n/a 3\n4 5 6\n7 8 9\n", "[a b c][]", `line 2, column 2 ("y")`},
	} {
		got := read(t, Options{}, files{"run.txt": c.run, c.file: c.text})
		said := slices.ContainsFunc([]Level{Info, Warning, Error}, func(level Level) bool { return hasNotice(got, level, c.says) })
		if fmt.Sprint(got.Nodes())+fmt.Sprint(got.Coordinates()) != c.want || said != (c.says != "") {
			t.Errorf("%s: got %v at %v, with the notices %v", name, got.Nodes(), got.Coordinates(), got.Notices())
		}
	}
}

func TestEventsKeepTheColumnsThatAllFilesShare(t *testing.T) {
	const events = "onset\tduration\tload\tspeed\n1\t2\thigh\t"
	got := read(t, Options{}, files{"a.tsv": events + "0.5\n", "b.tsv": events + "0.7\n"}).Events()
	if fmt.Sprint(got) != "[{1 2 event map[load:high]}]" {
		t.Errorf("got %v", got)
	}
}

func TestInputsAreTheFilesThatWereUsed(t *testing.T) {
	const region, other = "1.5\n2\n0\n4\n", "2.5\n1\n7\n3\n"
	c := read(t, Options{}, files{
		"x/run.txt": abc, "x/two.txt": "1.5 2\n3 1\n0 0.5\n", "x/bad.txt": "", "y/a.txt": region, "y/b.txt": other, "y/c.txt": region,
		"out/result.json": `{"format":1,"settings":{}}`, "out/tables/edges.tsv": bare,
	})
	input := func(name, text string) Input {
		return Input{Name: name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
	}
	if want := []Input{input("run.txt", abc), input("y/a.txt", region), input("y/b.txt", other), input("y/c.txt", region)}; !slices.Equal(c.Inputs(), want) {
		t.Errorf("got %v", c.Inputs())
	}
	if !slices.Equal(c.Results(), []string{"out/result.json"}) {
		t.Errorf("the results are %v", c.Results())
	}
}
