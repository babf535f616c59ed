package sites_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gonum.org/v1/gonum/stat"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/sites"
	"brainstates/core/study"
	"brainstates/internal/testkit"
)

const nodes, frames = 12, 200

func clinic(site uint64, subjects int) fstest.MapFS {
	return testkit.ClinicAt(site, subjects, 1, nodes, frames)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func read(t testing.TB, files fstest.MapFS, options cohort.Options) *cohort.Cohort {
	return must(cohort.Read(t.Context(), files, []string{"."}, options))(t)
}

var timed = cohort.Options{TR: 2}

func groups(change func(*sites.Plan)) sites.Plan {
	plan := sites.DefaultPlan()
	plan.Question, plan.Covariates, plan.Patterns = &study.Question{Column: "group"}, []string{"age"}, "none"
	if change != nil {
		change(&plan)
	}
	return plan
}

func withEverything(plan *sites.Plan) { plan.Patterns, plan.Reference = "auto", "group:control" }

func open(t testing.TB, file *sites.Outgoing) *sites.Protocol {
	return must(sites.OpenProtocol(fstest.MapFS{"p.json": {Data: file.Text}}, "p.json"))(t)
}

func protocolOf(t testing.TB, c *cohort.Cohort, plan sites.Plan) *sites.Protocol {
	return open(t, must(sites.MakeProtocol(t.Context(), c, plan, sites.Work{}))(t))
}

func summarise(t testing.TB, c *cohort.Cohort, p *sites.Protocol, site string) []byte {
	t.Helper()
	return must(sites.Summarise(t.Context(), c, p, site, sites.Work{}))(t).Text
}

func combine(summaries ...[]byte) (*sites.Combined, error) {
	files, names := fstest.MapFS{}, []string{}
	for i, text := range summaries {
		names = append(names, fmt.Sprint(i+1, ".json"))
		files[names[i]] = &fstest.MapFile{Data: text}
	}
	combined, refusals := sites.Combine(files, names)
	return combined, errors.Join(refusals...)
}

func expectRefusal(t *testing.T, err error, says string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), says) {
		t.Errorf("got %v, want %q", err, says)
	}
}

func validate(t *testing.T, schema string, text []byte) {
	t.Helper()
	compiled := must(jsonschema.NewCompiler().Compile(testkit.Root(t, "docs/"+schema+".schema.json")))(t)
	if err := compiled.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(text)))(t)); err != nil {
		t.Error(err)
	}
}

// editParticipants changes the cells of each subject, from 0, and with −1 those of the header.
func editParticipants(files fstest.MapFS, change func(subject int, cells []string) []string) fstest.MapFS {
	var table string
	for i, line := range strings.Split(strings.TrimSpace(string(files["participants.tsv"].Data)), "\n") {
		table += strings.Join(change(i-1, strings.Split(line, "\t")), "\t") + "\n"
	}
	files = maps.Clone(files)
	files["participants.tsv"] = &fstest.MapFile{Data: []byte(table)}
	return files
}

func withColumn(files fstest.MapFS, name string, value func(subject int) any) fstest.MapFS {
	return editParticipants(files, func(subject int, cells []string) []string {
		if subject < 0 {
			return append(cells, name)
		}
		return append(cells, fmt.Sprint(value(subject)))
	})
}

// named returns the runs as tables that have those of their columns, with a name for each.
func named(t *testing.T, files fstest.MapFS, columns []int, name func(column int) string) fstest.MapFS {
	out := fstest.MapFS{"participants.tsv": files["participants.tsv"]}
	for _, run := range read(t, files, timed).Runs() {
		var text strings.Builder
		line := func(cell func(column int) string) {
			var cells []string
			for _, column := range columns {
				cells = append(cells, cell(column))
			}
			text.WriteString(strings.Join(cells, "\t") + "\n")
		}
		line(name)
		for _, frame := range must(run.Values())(t) {
			line(func(column int) string { return fmt.Sprint(frame[column]) })
		}
		out[strings.TrimSuffix(run.Name(), "npy")+"tsv"] = &fstest.MapFile{Data: []byte(text.String())}
	}
	return out
}

var inOrder = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}

func region(column int) string { return "Region_" + string(rune('A'+column)) }

func TestFromAProtocolToAFinding(t *testing.T) {
	made := must(sites.MakeProtocol(t.Context(), read(t, clinic(1, 44), timed), groups(withEverything), sites.Work{}))(t)
	validate(t, "protocol", made.Text)
	p := open(t, made)
	var summaries [][]byte
	for i, tr := range []float64{2, 2, 3} {
		summaries = append(summaries, summarise(t, read(t, clinic(uint64(i+2), 24), cohort.Options{TR: tr}), p, fmt.Sprint("<b>", i)))
		validate(t, "summary", summaries[i])
	}
	combined := must(combine(append(summaries, made.Text)...))(t)
	if len(combined.Patterns) != 5 || combined.Patterns[0].P > 0.001 || len(combined.Patterns[0].Sites) != 3 {
		t.Errorf("patients stay longer in one of two patterns, but: %+v", combined.Patterns)
	}
	shown := report.Sites{Combined: combined}
	if headline := shown.Findings().Headline; !strings.HasPrefix(headline, "Over 3 sites and 72 subjects") || !strings.Contains(headline, "in the patient group than in the control group") {
		t.Error(headline)
	}
	for _, file := range shown.Files() {
		var text bytes.Buffer
		if err := file.Write(&text); err != nil || (!strings.HasSuffix(file.Name, ".tsv") && bytes.Contains(text.Bytes(), []byte("<b>"))) || bytes.Contains(text.Bytes(), []byte("NaN")) {
			t.Errorf("%s: %v, or it has a site's name as markup, or NaN", file.Name, err)
		}
	}
}

// A block's effect without covariates is the difference of two means, which can be had from the runs alone.
func TestAnEstimateMatchesThePlainDifference(t *testing.T) {
	files := editParticipants(clinic(1, 20), func(_ int, cells []string) []string { return cells[:3] })
	c := read(t, files, timed)
	p := protocolOf(t, c, groups(func(plan *sites.Plan) { plan.Covariates = nil }))
	combined := must(combine(summarise(t, c, p, "A")))(t)
	for at, block := range combined.Blocks {
		var plain, relative [2][]float64
		for subject, run := range c.Runs() {
			columns := make([][]float64, nodes)
			for _, frame := range must(run.Values())(t) {
				for node, value := range frame {
					columns[node] = append(columns[node], value)
				}
			}
			var own, all []float64
			for i, a := range p.Networks.Labels {
				for j, b := range p.Networks.Labels[:i] {
					all = append(all, math.Atanh(stat.Correlation(columns[i], columns[j], nil)))
					if block.Networks == [2]int{min(a, b), max(a, b)} {
						own = append(own, all[len(all)-1])
					}
				}
			}
			plain[subject%2] = append(plain[subject%2], stat.Mean(own, nil))
			relative[subject%2] = append(relative[subject%2], stat.Mean(own, nil)-stat.Mean(all, nil))
		}
		for got, values := range map[float64][2][]float64{block.Estimate: plain, combined.RelativeBlocks[at].Estimate: relative} {
			if want := stat.Mean(values[1], nil) - stat.Mean(values[0], nil); math.Abs(got-want) > 1e-3*math.Abs(want) {
				t.Errorf("block %v: got %v, want %v", block.Networks, got, want)
			}
		}
	}
}

func TestNothingOfASubjectLeaves(t *testing.T) {
	planted := func(subjects int) *cohort.Cohort {
		files := named(t, clinic(1, subjects), inOrder, func(column int) string { return "/home/hildegard/" + region(column) })
		files = editParticipants(files, func(subject int, cells []string) []string {
			if subject >= 0 {
				cells[0], cells[3] = fmt.Sprint("sub-Zwingli", subject+1), "Kreuzspital"
			}
			if subject == 2 {
				cells[2] = "87.6543"
			}
			return cells
		})
		files = withColumn(withColumn(files, "rater", func(s int) any { return []string{"Quackenbush", "Wojciechowski"}[s/2%2] }), "record", func(s int) any { return 7654321 + s })
		moved := fstest.MapFS{}
		for name, file := range files {
			moved["Oberholzer/"+regexp.MustCompile(`sub-0?`).ReplaceAllString(name, "sub-Zwingli")] = file
		}
		return read(t, moved, timed)
	}
	var counts [2][2]int
	for i, subjects := range []int{44, 132} {
		c := planted(subjects)
		made := must(sites.MakeProtocol(t.Context(), c, groups(func(plan *sites.Plan) {
			withEverything(plan)
			plan.Covariates, plan.Patterns = []string{"age", "rater"}, "2"
		}), sites.Work{}))(t)
		for j, text := range [][]byte{made.Text, summarise(t, c, open(t, made), "Site")} {
			if found := regexp.MustCompile(`(?i)zwingli|hildegard|kreuzspital|quackenbush|wojciechowski|oberholzer|sub-|\.tsv|87\.65|\b76543\d\d\b`).Find(text); found != nil {
				t.Errorf("a file holds %q", found)
			}
			counts[i][j] = bytes.Count(text, []byte(","))
		}
	}
	if counts[0] != counts[1] {
		t.Errorf("the files have %v values for 44 subjects and for 132", counts)
	}
}

func TestSmallGroupsAreRefused(t *testing.T) {
	oneSite := func(files fstest.MapFS) fstest.MapFS {
		return editParticipants(files, func(_ int, cells []string) []string { return cells[:3] })
	}
	lead := oneSite(clinic(1, 48))
	for _, name := range []string{"a", "b", "c", "d", "e"} {
		lead = withColumn(lead, name, func(s int) any { return math.Sin(float64(s*s) * float64(name[0])) })
	}
	lead = withColumn(withColumn(lead, "sex", func(s int) any { return "FM"[s/2%2:][:1] }), "coded", func(s int) any { return s / 4 % 2 })
	few := func(subjects int) fstest.MapFS {
		files := maps.Clone(lead)
		maps.DeleteFunc(files, func(name string, _ *fstest.MapFile) bool { return name > fmt.Sprintf("sub-%02dz", subjects) })
		return files
	}
	set := func(column int, value func(subject int) string) fstest.MapFS {
		return editParticipants(lead, func(subject int, cells []string) []string {
			if subject >= 0 {
				cells[column] = value(subject)
			}
			return cells
		})
	}
	covariates := func(names ...string) func(*sites.Plan) { return func(plan *sites.Plan) { plan.Covariates = names } }
	for _, c := range []struct {
		says   string
		files  fstest.MapFS
		change func(*sites.Plan)
	}{
		{"has 4 subjects", few(9), nil},
		{"needs at least 12", few(20), func(plan *sites.Plan) { plan.LeastSubjects = 12 }},
		{`Only 4 subjects have "F"`, set(8, func(s int) string { return "FM"[min(s/4, 1):][:1] }), covariates("sex")},
		{`Only 3 subjects have "0"`, set(9, func(s int) string { return fmt.Sprint(min(s/3, 1)) }), covariates("coded")},
		{"7 parameters for 20 subjects", few(20), covariates("a", "b", "c", "d", "e")},
		{"mostly on one subject", set(3, func(s int) string { return fmt.Sprint(s%3 + 40*(1-min(s, 1))) }), func(plan *sites.Plan) { plan.Question = &study.Question{Column: "a"} }},
	} {
		plan, small := groups(c.change), read(t, c.files, timed)
		_, err := sites.MakeProtocol(t.Context(), small, plan, sites.Work{})
		expectRefusal(t, err, c.says)
		_, err = sites.Summarise(t.Context(), small, protocolOf(t, read(t, lead, timed), plan), "A", sites.Work{})
		expectRefusal(t, err, c.says)
	}
	for says, change := range map[string]func(*sites.Plan){
		"needs at least 20":       withEverything,
		"at least 5 subjects":     func(plan *sites.Plan) { plan.LeastSubjects = 4 },
		"no column of the partic": func(plan *sites.Plan) { plan.Reference = "team:a" },
	} {
		_, err := sites.MakeProtocol(t.Context(), read(t, few(38), timed), groups(change), sites.Work{})
		expectRefusal(t, err, says)
	}
	_, err := sites.MakeProtocol(t.Context(), read(t, few(4), timed), sites.DefaultPlan(), sites.Work{})
	expectRefusal(t, err, "are of 4 subjects")
}

func TestASiteMustSuitTheProtocol(t *testing.T) {
	files := clinic(2, 24)
	lead := read(t, named(t, clinic(1, 24), inOrder, region), cohort.Options{TR: 2, Exclude: []string{"Region_C"}, Cleaning: cohort.Cleaning{Detrend: true}})
	p := protocolOf(t, lead, groups(func(plan *sites.Plan) { plan.Patterns = "2" }))
	options := must(sites.Follow(p, timed))(t)
	want := summarise(t, read(t, named(t, files, inOrder, region), options), p, "A")
	backward := slices.Clone(inOrder)
	slices.Reverse(backward)
	for _, same := range []fstest.MapFS{files, named(t, files, backward, region)} {
		measures := regexp.MustCompile(`(?s)"measures".*`)
		if got := summarise(t, read(t, same, options), p, "A"); !bytes.Equal(measures.Find(got), measures.Find(want)) {
			t.Errorf("unnamed or reordered nodes give\n%s, not\n%s", got, want)
		}
	}
	withTR := func(tr float64) cohort.Options { return cohort.Options{TR: tr, Cleaning: p.Cleaning} }
	for says, c := range map[string]*cohort.Cohort{
		"is for 12":       read(t, testkit.ClinicAt(2, 24, 1, 14, frames), options),
		"other nodes":     read(t, named(t, files, inOrder, func(column int) string { return "Other" + region(column) }), options),
		`lack 1 node`:     read(t, named(t, files, inOrder[1:], region), options),
		`no column "age"`: read(t, editParticipants(files, func(_ int, cells []string) []string { return cells[:2] }), options),
		`no subject here has "patient"`: read(t, editParticipants(files, func(_ int, cells []string) []string {
			return slices.Replace(cells, 1, 2, strings.Replace(cells[1], "patient", "ill", 1))
		}), options),
		`takes "age" as a number`: read(t, editParticipants(files, func(s int, cells []string) []string {
			return slices.Replace(cells, 2, 3, []string{"age", "young", "old"}[min(s+1, 1+s/2%2)])
		}), options),
		"not cleaned as the":     read(t, files, timed),
		"TR is not known":        read(t, files, withTR(0)),
		"TR of 0.5 s is too far": read(t, files, withTR(0.5)),
	} {
		_, err := sites.Summarise(t.Context(), c, p, "A", sites.Work{})
		expectRefusal(t, err, says)
	}
	_, err := sites.Follow(p, cohort.Options{Cleaning: cohort.Cleaning{DropFirst: 3}})
	expectRefusal(t, err, "not the protocol’s")
}

func TestPairedSessionsAndScores(t *testing.T) {
	all := cohort.Options{TR: 2, Select: map[string]string{"ses": "all"}}
	for column, says := range map[string]string{"ses": "in session late than in session early", "age": "with age"} {
		at := func(site uint64) *cohort.Cohort { return read(t, testkit.ClinicAt(site, 12, 2, nodes, frames), all) }
		p := protocolOf(t, at(1), groups(func(plan *sites.Plan) { plan.Question, plan.Covariates = &study.Question{Column: column}, nil }))
		combined := must(combine(summarise(t, at(1), p, "A"), summarise(t, at(2), p, "B")))(t)
		if headline := (report.Sites{Combined: combined}).Findings().Headline; !strings.Contains(headline, says) {
			t.Error(headline)
		}
	}
}

func TestCombiningRefusesByName(t *testing.T) {
	first, second := read(t, clinic(1, 24), timed), read(t, clinic(2, 24), timed)
	p, other := protocolOf(t, first, groups(nil)), protocolOf(t, first, groups(func(plan *sites.Plan) { plan.Covariates = nil }))
	a, b := summarise(t, first, p, "A"), summarise(t, second, p, "B")
	for says, text := range map[string][]byte{
		"answers another protocol": summarise(t, read(t, clinic(3, 24), timed), other, "C"),
		"is given twice":           summarise(t, read(t, clinic(3, 24), timed), p, "a"),
		"has the same numbers":     summarise(t, first, p, "C"),
		"damaged":                  b[:len(b)/2],
		"checksum":                 bytes.Replace(b, []byte(`"subjects": 24`), []byte(`"subjects": 25`), 1),
		"newer release":            bytes.Replace(b, []byte(`"format": 1`), []byte(`"format": 2`), 1),
		"too large":                append(bytes.Clone(b), bytes.Repeat([]byte(" "), 16<<20)...),
		"neither a protocol":       []byte(`{"format": 1}`),
	} {
		combined, err := combine(a, text, b)
		expectRefusal(t, err, says)
		expectRefusal(t, err, "2.json: ")
		if len(combined.Sites) != 2 {
			t.Errorf("%s: %v are left", says, combined.Sites)
		}
	}
	var compact bytes.Buffer
	must(0, json.Compact(&compact, b))(t)
	must(combine(a, compact.Bytes()))(t) // another layout is no damage
}

func heldAgainst(t testing.TB, p *sites.Protocol, c *cohort.Cohort, more map[string]string) *study.Result {
	settings := study.Defaults()
	settings.Protocol, settings.EachRun, settings.More, settings.StatesAt = p, p.Patterns != nil, more, []study.StateChoice{}
	return must(study.Run(t.Context(), c, settings, study.Options{}))(t)
}

func TestOnePersonAgainstAReference(t *testing.T) {
	at := func(scanner string, files fstest.MapFS) fstest.MapFS {
		return withColumn(files, "scanner", func(int) any { return scanner })
	}
	p := protocolOf(t, read(t, at("Prisma", clinic(1, 60)), timed), groups(withEverything))
	// One signal in all nodes raises every block, as another scanner or more motion does.
	raised := func(files fstest.MapFS) fstest.MapFS {
		for _, run := range read(t, files, timed).Runs() {
			var values []float64
			for frame, row := range must(run.Values())(t) {
				for _, value := range row {
					values = append(values, value+2*math.Sin(float64(frame*frame)))
				}
			}
			files[run.Name()] = &fstest.MapFile{Data: []byte(testkit.Npy(values, frames, nodes))}
		}
		return files
	}
	person := editParticipants(at("Signa", raised(clinic(2, 1))), func(subject int, cells []string) []string {
		cells[2] = []string{"age", "99"}[subject+1]
		return cells
	})
	r := heldAgainst(t, p, read(t, person, cohort.Options{TR: 3}), nil)
	run := r.Runs[0]
	if !slices.Equal(run.ReferenceFit.Outside, []string{"scanner", "TR", "age"}) || run.Reference[0].Z < 3 || !slices.Equal(r.Networks.Labels, p.Networks.Labels) {
		t.Errorf("%+v, %+v", run.ReferenceFit, run.Reference)
	}
	for _, numbered := range []bool{false, true} {
		texts := map[string]string{}
		for _, file := range (report.Report{Result: r, Numbered: numbered}).Files() {
			var text strings.Builder
			must(0, file.Write(&text))(t)
			texts[file.Name] = text.String()
		}
		for _, says := range []string{"no diagnosis", "Patterns over time", "Unlike the reference: scanner, TR and age", "outside the range"} {
			if !strings.Contains(regexp.MustCompile(`(<[^>]*>)+`).ReplaceAllString(texts["figures/sheets/run-001.svg"], " "), says) {
				t.Errorf("the sheet lacks %q", says)
			}
		}
		if numbered == strings.Contains(texts["figures/sheets/run-001.svg"]+texts["tables/reference.tsv"], "sub-01") {
			t.Errorf("numbered is %v, and the subject's name does not follow that", numbered)
		}
		validate(t, "result", []byte(texts["result.json"]))
		again := must(study.Open(t.Context(), fstest.MapFS{"r.json": {Data: []byte(texts["result.json"])}}, "r.json"))(t)
		must(0, (report.Report{Result: again}).WriteZip(io.Discard))(t)
	}

	site := read(t, at("Signa", raised(clinic(3, 24))), timed)
	meanZ := func(r *study.Result) (sum float64) {
		for control := 0; control < len(r.Runs); control += 2 {
			sum += math.Abs(r.Runs[control].Reference[0].Z) / 12
		}
		return sum
	}
	if with, without := meanZ(heldAgainst(t, p, site, nil)), meanZ(heldAgainst(t, p, site, map[string]string{"local_controls": "ignore"})); with > 1.2 || without < 3 {
		t.Errorf("another site's controls have a mean |z| of %.1f with local controls, and %.1f without", with, without)
	}
}

// A released format's samples are never rewritten: every later release must use them whole.
func TestFormat1IsUsed(t *testing.T) {
	samples := os.DirFS("testdata")
	p := must(sites.OpenProtocol(samples, "protocol-format-1.json"))(t)
	fresh := summarise(t, read(t, clinic(9, 24), timed), p, "New")
	combined := must(combine(fresh, must(os.ReadFile("testdata/summary-format-1.json"))(t), must(os.ReadFile("testdata/protocol-format-1.json"))(t)))(t)
	if len(combined.Sites) != 2 || len(combined.Patterns) != 5 || len(heldAgainst(t, p, read(t, clinic(9, 1), timed), nil).Runs[0].Reference) == 0 {
		t.Errorf("%+v", combined)
	}
}
