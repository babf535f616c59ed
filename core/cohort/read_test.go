package cohort

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"pgregory.net/rapid"

	"brainstates/internal/testkit"
)

type files map[string]string

func mapFS(texts files) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range texts {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func read(t testing.TB, options Options, texts files) *Cohort {
	t.Helper()
	c, err := Read(t.Context(), mapFS(texts), []string{"."}, options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func dump(t testing.TB, run Run) string {
	t.Helper()
	var out bytes.Buffer
	if err := run.WriteTSV(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func hasNotice(c *Cohort, level Level, says string) bool {
	return slices.ContainsFunc(c.Notices(), func(n Notice) bool { return n.Level == level && strings.Contains(n.Message, says) })
}

const (
	body     = "1.5\t-2\t0.25\n0.5\t3.5\t1\n2.5\t1\t-4.5\n-1\t0.5\t2.5\n"
	named    = "a\tb\tc\n" + body
	unnamed  = "node 1\tnode 2\tnode 3\n" + body
	gap      = "n/a\tn/a\tn/a\n"
	sideways = "1.5 0.5 2.5 -1\n-2 3.5 1 0.5\n0.25 1 -4.5 2.5\n"
)

func with(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

// prefixed puts a cell before each line.
func prefixed(text string, cells ...string) string {
	lines := strings.SplitAfter(text, "\n")
	for i, cell := range cells {
		lines[i] = cell + lines[i]
	}
	return strings.Join(lines, "")
}

func TestFormsOfOneTable(t *testing.T) {
	wide, _ := binary.Append([]byte("\xff\xfe"), binary.LittleEndian, utf16.Encode([]rune(named)))
	for name, c := range map[string]struct {
		text, want, notice string
		options            Options
	}{
		"tabs":                {text: named, want: named},
		"commas, CRLF, BOM":   {text: "\ufeff" + with(named, "\t", ",", "\n", "\r\n"), want: named},
		"old Mac lines":       {text: with(named, "\n", "\r"), want: named},
		"UTF-16":              {text: string(wide), want: named},
		"Windows-1252":        {text: with(named, "a", "\xe4"), want: with(named, "a", "ä"), notice: "Windows-1252"},
		"quotes":              {text: `"a, ""x""",b,"c"` + "\n" + with(body, "\t", ","), want: with(named, "a", `"a, ""x"""`)},
		"decimal commas":      {text: with(named, "\t", ";", ".", ","), want: named, notice: "decimal marks"},
		"padded spaces":       {text: "  " + with(body, "\t", "   ", "\n", " \n  "), want: unnamed, notice: "rows were taken as frames"},
		"a tab at each end":   {text: with(body, "\n", "\t\r\n"), want: unnamed, notice: "taken as padding"},
		"comments":            {text: "# made by hand\n\n" + named + "\n# the end\n", want: named},
		"commented header":    {text: "# " + named, want: named},
		"pandas":              {text: prefixed("0\t1\t2\n"+body, "\t", "0\t", "1\t", "2\t", "3\t"), want: "0\t1\t2\n" + body, notice: "taken for a header"},
		"R":                   {text: prefixed(with(named, "\t", " "), "", `"1" `, `"2" `, `"3" `, `"4" `), want: named, notice: "Column 1 counts"},
		"time":                {text: prefixed(body, "0\t", "0.72\t", "1.44\t", "2.16\t"), want: unnamed, notice: "Column 1 counts"},
		"frames with a gap":   {text: prefixed(named, "frame\t", "1\t", "2\t", "5\t", "6\t"), want: with(named, "1\n2.5", "1\n"+gap+gap+"2.5"), notice: "has gaps"},
		"named rows":          {text: prefixed(sideways, "a ", "b ", "c "), want: named, notice: "each row was read as a node"},
		"named frames":        {text: prefixed(named, "id\t", "t1\t", "t2\t", "t3\t", "t4\t"), want: named, notice: "numbers the rows"},
		"told the layout":     {text: sideways, want: unnamed, options: Options{Choices: Choices{Layout: "nodes-by-frames"}}},
		"told of a header":    {text: "0.1\t0.2\t0.3\n" + body, want: "0.1\t0.2\t0.3\n" + body, options: Options{Choices: Choices{Header: "yes"}}},
		"told of no header":   {text: "1\t2\t3\n" + body, want: with(unnamed, "3\n1.5", "3\n1\t2\t3\n1.5"), options: Options{Choices: Choices{Header: "no"}}},
		"a title":             {text: "My study\t\t\n\t\t\n" + named, want: named, notice: "taken for a title"},
		"a title in spaces":   {text: "Signals of my first study\n" + with(named, "\t", " "), want: named, notice: "taken for a title"},
		"a footer":            {text: named + "\t\t\nEnd of export\t\t\n", want: named, notice: "empty or notes"},
		"empty margins":       {text: "\t\t" + strings.TrimSuffix(with(named, "\n", "\t\t\n\t\t"), "\t\t"), want: named},
		"Excel's hint":        {text: "sep=;\n" + with(named, "\t", ";"), want: named},
		"commas and spaces":   {text: with(body, "\t", " ", ".", ","), want: unnamed, notice: "decimal marks"},
		"Cyrillic":            {text: with(named, "a", "\xe4"), want: with(named, "a", "д"), options: Options{Choices: Choices{Encoding: "windows-1251"}}},
		"a name of two lines": {text: with(named, "b", "\"b\nb\""), want: with(named, "b", "b b")},
		"timestamps":          {text: prefixed(named, "\t", "9:00:00\t", "9:00:02\t", "9:00:04\t", "9:00:06\t"), want: named, notice: "names no node"},
		"units":               {text: "a\tb\tc\nau\tau\tau\n" + body, want: named, notice: "one header"},
		"spanning names":      {text: "L\t\tR\n" + named, want: "L/a\tL/b\tR/c\n" + body, notice: "one header"},
		"AFNI":                {text: prefixed(named, "File\tSub-brick\t", "x.nii\t0[?]\t", "x.nii\t1[?]\t", "x.nii\t2[?]\t", "x.nii\t3[?]\t"), want: named, notice: "names no node"},
		"censored first":      {text: "a,b,c\n,,\n" + with(body, "\t", ","), want: "a\tb\tc\n" + gap + body},
		"told of no index":    {text: prefixed(named, "t\t", "1\t", "2\t", "3\t", "4\t"), want: prefixed(named, "t\t", "1\t", "2\t", "3\t", "4\t"), options: Options{Choices: Choices{Index: "no"}}},
		"told for this file":  {text: sideways, want: unnamed, options: Options{Choices: Choices{Layout: "frames-by-nodes"}, For: map[string]Choices{"r*.txt": {Layout: "nodes-by-frames"}}}},
		"formulas stay text":  {text: with(named, "a", "=1+1"), want: with(named, "a", "'=1+1")},
	} {
		got := read(t, c.options, files{"run.txt": c.text})
		if len(got.Runs()) != 1 || (c.notice != "" && !hasNotice(got, Info, c.notice)) {
			t.Errorf("%s: %d runs, and the notices %v", name, len(got.Runs()), got.Notices())
		} else if text := dump(t, got.Runs()[0]); text != c.want {
			t.Errorf("%s: read as\n%s", name, text)
		}
	}
}

func TestBadFilesAreRefusedAndTheRestKept(t *testing.T) {
	for text, says := range map[string]string{
		with(named, "\t3.5", ""):        "bad.tsv, line 3: This row has 2 cells where the others have 3",
		with(named, "3.5", "3.5\t7"):    "bad.tsv, line 3: This row has 4 cells",
		with(named, "a\t", "a\tx\ty\t"): "bad.tsv, line 1: This row has 5 cells",
		with(named, "3.5", "oops"):      `bad.tsv, line 3, column 2 ("b"): "oops" is not a number`,
		with(body, "-2", "oops"):        `bad.tsv, line 1, column 2: "oops" is not a number`,
		with(named, "1.5", "#DIV/0!"):   `line 2, column 1 ("a"): "#DIV/0!" is not a number`,
		with(named, "3.5", "inf"):       `"inf" is not a number`,
		with(named, "3.5", "3,500"):     "another decimal mark",
		named + named:                   "line 6: The header comes again",
		with(named, "b", "e", "c", "d"): "bad.tsv: It shares only 1 of its 3 nodes",
		with(body, "\n", "\t0.5\n"):     "bad.tsv: It has 4 nodes, and good1.tsv has 3",
		"":                              "bad.tsv: It is empty",
		"t,roi,v\n" + strings.Repeat("1,a,0.5\n1,b,0.7\n", 6):        "a long table",
		"\xd0\xcf\x11\xe0....":                                       "with a password",
		with(body, "25\n", "25\t1\t2\tstop\n", "\n", "\t1\t2\tgo\n"): "bad.tsv, column 6: It holds text",
		"a\tb\tc\n":                     "a header and no values",
		"\x00\x01\x02":                  "neither text nor",
		"\x93NUMPY\x01\x00":             "damaged",
		"0 0 0\n0 0 0\n0 0 0\n0 0 0\n":  "All its frames are censored",
		"1.5 1 2\n1.5 1 3\n":            "Only 1 of its 3 nodes vary",
		"onset\tduration\n1\t2\nx\t2\n": `line 3, column 1 ("onset"): "x" is not a time`,
		prefixed(named, "task\t", "go\t", "go\t", "stop\t", "go\t"): "unclear whether rows are frames or nodes",
	} {
		c := read(t, Options{}, files{"bad.tsv": text, "good1.tsv": named, "good2.tsv": with(named, "1.5", "1.6")})
		if len(c.Runs()) != 2 || !hasNotice(c, Error, says) || c.Notices()[0].File != "bad.tsv" {
			t.Errorf("%q: %d runs and the notices %v, want %q", text, len(c.Runs()), c.Notices(), says)
		}
	}
}

func TestCohortNotices(t *testing.T) {
	const events = "onset\tduration\ttrial_type\n9\t2\tstop\n1\tn/a\tgo\n"
	for says, c := range map[string]struct {
		text  string
		level Level
		nodes string
	}{
		`1 node constant, and left out of every run: "b"`: {"a b c\n1.5 7 2\n2.5 7 1\n0 7 3\n1 7 1\n", Warning, "[a c]"},
		`1 node missing, and left out of every run: "a"`:  {"c,b,a\n1.5,2,\n2.5,1,\n0,3,\n1,1,\n", Warning, "[b c]"},
		"2 frames (2 and 3)":                              {"a b c\n1.5 7 2\n0 0 0\nNaN n/a NA\n1 6 1\n", Warning, "[a b c]"},
		"The same values as a.tsv":                        {named, Warning, "[a b c]"},
		"Shorter than the 5 frames":                       {named + "1\t2\t3.5\n", Warning, "[a b c]"},
		"matched by name":                                 {with(named, "a\tb", "b\ta"), Info, "[a b c]"},
		"a single row or column":                          {"1.5\n2.5\n", Warning, "[a b c]"},
		"lists 1 node and the runs have 3":                {"name x y z\na 1 2 3\n", Warning, "[a b c]"},
		"holds text":                                      {"Notes on the study\n", Info, "[a b c]"},
		"Its events differ":                               {with(events, "go", "wait"), Warning, "[a b c]"},
	} {
		got := read(t, Options{}, files{"a.tsv": named, "b.txt": c.text, "events.tsv": events, ".hidden": "\x00"})
		if !hasNotice(got, c.level, says) || hasNotice(got, Error, "") || fmt.Sprint(got.Nodes()) != c.nodes {
			t.Errorf("want %q: got the nodes %v and the notices %v", says, got.Nodes(), got.Notices())
		}
		if (fmt.Sprint(got.Events()) == "[{1 0 go map[]} {9 2 stop map[]}]") == (says == "Its events differ") {
			t.Errorf("%s: the events are %v", says, got.Events())
		}
	}
}

func TestFolderOfRegions(t *testing.T) {
	regions := files{"sub-1/s1_roi_1.txt": "1.5 0.5 2.5 -1", "sub-1/s1_roi_2.txt": "-2\n3.5\n1\n0.5\n", "sub-1/s1_roi_10.txt": "0.25,1,-4.5,2.5\n"}
	c := read(t, Options{}, regions)
	if len(c.Runs()) != 1 || c.Runs()[0].Subject() != "sub-1" || dump(t, c.Runs()[0]) != "1\t2\t10\n"+body {
		t.Fatalf("got %d runs and the notices %v", len(c.Runs()), c.Notices())
	}
	for text, says := range map[string]string{
		"1.5 2.5":       "sub-1, s1_roi_2.txt: It has 2 frames, and s1_roi_1.txt has 4",
		"1.5 2.5 x 0.5": `sub-1, s1_roi_2.txt, line 1, column 3: "x" is not a number`,
		"":              "sub-1, s1_roi_2.txt: It is empty",
	} {
		regions["sub-1/s1_roi_2.txt"] = text
		if c := read(t, Options{}, regions); len(c.Runs()) != 0 || !hasNotice(c, Error, says) {
			t.Errorf("got %d runs and the notices %v, want %q", len(c.Runs()), c.Notices(), says)
		}
	}
}

func TestNamesAreShortUniqueAndOrdered(t *testing.T) {
	var got []string
	for _, run := range read(t, Options{}, files{"x/s10/t.tsv": named, "x/s9/t.tsv": named, "y/a.tsv": named}).Runs() {
		got = append(got, run.Name())
	}
	if want := []string{"a.tsv", "s9/t.tsv", "s10/t.tsv"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAuthorsFoldersHoldTheSameRuns(t *testing.T) {
	values := func(path string) (all []string) {
		c, err := Read(t.Context(), os.DirFS(testkit.Data(t, "hcp-wm")), []string{path}, Options{})
		if err != nil || len(c.Runs()) < 3 || hasNotice(c, Error, "") {
			t.Fatal(err, c.Notices())
		}
		for _, run := range c.Runs()[:3] {
			all = append(all, run.Subject()+strings.SplitN(dump(t, run), "\n", 2)[1])
		}
		return all
	}
	if !slices.Equal(values("one-file-per-region"), values("runs")) {
		t.Error("the folders and the tables differ")
	}
}

func TestTextRoundTrip(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		nodes, frames := rapid.IntRange(2, 9).Draw(r, "nodes"), rapid.IntRange(12, 40).Draw(r, "frames")
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(r, "seed"), 0))
		var header, values string
		for i := range nodes {
			header += fmt.Sprintf("\tnode %d", i+1)
		}
		for range frames {
			row := make([]string, nodes)
			for i := range row {
				row[i] = strconv.FormatFloat(rng.NormFloat64()*[]float64{1e-9, 1, 1e4}[i%3], 'g', -1, 64)
			}
			values += strings.Join(row, "\t") + "\n"
		}
		want := header[1:] + "\n" + values
		text, separators := values, []string{"\t", ",", ";", "|", ", ", " ", "   "}
		if rapid.Bool().Draw(r, "header") {
			text, separators = want, separators[:5]
		}
		text = with(text, "\t", rapid.SampledFrom(separators).Draw(r, "separator"), "\n", rapid.SampledFrom([]string{"\n", "\r\n", "\n\n"}).Draw(r, "ending"))
		if c := read(t, Options{}, files{"run": text}); len(c.Runs()) != 1 || dump(t, c.Runs()[0]) != want {
			r.Fatalf("misread, with the notices %v", c.Notices())
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{named, sideways, "x y z name\n1 -2 3 a\n", "fd\n0.1\n0.2\n", "1 2 1\n5 2 1\n", "T\n,L,,R\nt,a,b,c\n1,2,3,4\n", `"a";"b"` + "\n1,5;2\n3;4\n", "onset,duration\n1,2\n", ",0,1,2\nx,1,2,3\ny,2,1,1\n", "\t\n\t\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"outliers.txt", "rp_a.txt", "roi.node", "labels.txt", "a.json"} {
			read(t, Options{Cleaning: Cleaning{Regress: []string{"motion6"}}}, files{name: text, "run.txt": named})
		}
		c := read(t, Options{}, files{"run.txt": text})
		if len(c.Inputs())+len(c.Notices()) == 0 {
			t.Error("the file vanished without a notice")
		}
	})
}
