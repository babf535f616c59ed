package cohort

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// keyed puts columns before each row, from its index.
func keyed(rows [][]float64, keys func(row float64) []float64) (all [][]float64) {
	for i, row := range rows {
		all = append(all, append(keys(float64(i)), row...))
	}
	return all
}

func counted(i float64) []float64 { return []float64{i} }

func TestEmptyRowsOfAWorkbookAreFrames(t *testing.T) {
	values := bold(1, 40, 6, 0.5)
	values[9], values[10] = nil, nil
	same(t, "censored", censoredIn(read(t, Options{}, files{"a.xlsx": workbook(values)})), "[[10 11]]")
	expectNotice(t, read(t, Options{}, files{"a.xlsx": workbook(slices.Concat(values, make([][]float64, 9000), values))}), Error, "far below")
	expectNotice(t, read(t, Options{}, files{"a.xlsx": workbook(values[9:])}), Warning, "begin in row 3")
}

func matElement(kind uint32, data any) string {
	body, _ := binary.Append(nil, binary.LittleEndian, data)
	tag, _ := binary.Append(nil, binary.LittleEndian, []uint32{kind, uint32(len(body))})
	return string(slices.Concat(tag, body, make([]byte, -len(body)&7)))
}

func matValue(name string, class uint32, rows, columns int, body string) string {
	return matElement(14, []byte(matElement(6, []uint32{class, 0})+matElement(5, []int32{int32(rows), int32(columns)})+matElement(1, []byte(name))+body))
}

func matNames(name string, names ...string) string {
	var items []string
	for _, text := range names {
		items = append(items, matValue("", 4, 1, len(text), matElement(16, []byte(text))))
	}
	return matlab(name, nil, items...)
}

func TestCellsOfVectors(t *testing.T) {
	var items []string
	for i := range 6 {
		items = append(items, matlab("", bold(uint64(i), 40, 1, 0.5)))
	}
	for _, cell := range []string{matValue("ts", 1, 2, 3, strings.Join(items, "")), matlab("ts", nil, matlab("", nil, items[:3]...), matlab("", nil, items[3:]...))} {
		expectNotice(t, read(t, Options{}, files{"a.mat": matFile(cell)}), Error, "from several runs")
	}
	items[1] = matlab("", bold(9, 40, 16, 0.5))
	c := read(t, Options{}, files{"a.mat": matFile(matlab("data", nil, items...), matNames("names", "Grey Matter", "White Matter", "p", "q", "r", "Effect of rest"))})
	same(t, "CONN's", fmt.Sprint(len(c.Runs()), c.Nodes()), "1 [p q r]")
	expectNotice(t, read(t, Options{}, files{"a.mat": matFile(matlab("data", nil, items...))}), Error, "not one node's series")
}

func TestEachRunOfAFileHasItsOwnLabels(t *testing.T) {
	values := bold(1, 40, 3, 0.5)
	run, forth, back := matlab("", values), matNames("", "p", "q", "r"), matNames("", "r", "q", "p")
	fields := matElement(5, []int32{8}) + matElement(1, []byte("ts\x00\x00\x00\x00\x00\x00labels\x00\x00"))
	for _, file := range []string{matValue("subj", 2, 1, 2, fields+run+forth+run+back), matlab("ts", nil, run, run) + matlab("labels", nil, forth, back)} {
		same(t, "the second run's p", analysed(t, read(t, Options{}, files{"a.mat": matFile(file)}).Runs()[1], "p"), turned(values)[2])
	}
}

func TestNumberedNodes(t *testing.T) {
	for headers, want := range map[string]string{
		"R1 R2 R3 R4,R2 R3 R4 R5": "2 [R2 R3 R4]", "R1 R2 R3 R4,R1 R2 R3": "2 [R1 R2 R3]", "1 2 3 4,2 3 4 5": "2 [2 3 4]",
		"0 1 2 3,1 2 3 4": "2 [0 1 2 3]", "V1 V2 V3 V4,V1 V2 V3": "1 [V1 V2 V3 V4]", "1.0 2.0 4.0 5.0,1 2 4 5": "2 [1 2 4 5]",
	} {
		texts := files{}
		for i, header := range strings.Split(headers, ",") {
			texts[fmt.Sprint(i, ".tsv")] = tsv(header, bold(uint64(i), 40, len(strings.Fields(header)), 0.5))
		}
		c := read(t, Options{}, texts)
		same(t, headers, fmt.Sprint(len(c.Runs()), c.Nodes()), want)
	}
	lacking := func(label float64) string {
		return tsv("", keyed(turned(bold(uint64(label), 100, 9, 0.8)), func(i float64) []float64 { return []float64{i + 1 + math.Min(1, math.Floor((i+1)/label))} }))
	}
	same(t, "labels in a first column", read(t, Options{}, files{"a.netts": lacking(3), "b.netts": lacking(7)}).Nodes(), "[1 2 4 5 6 8 9 10]")
}

func TestNodesAreNamedByTheirIndex(t *testing.T) {
	for header, want := range map[string]string{"1 2 3": "[A B C]", "3 2 1": "[C B A]", "": "[node 1 node 2 node 3]"} {
		same(t, header, read(t, Options{}, files{"a.tsv": tsv(header, bold(1, 40, 3, 0.5)), "atlas_dseg.tsv": "index\tname\n3\tC\n1\tA\n2\tB\n"}).Nodes(), want)
	}
}

func TestFramesMissingAtTheEnds(t *testing.T) {
	values := bold(1, 40, 6, 0.5)
	for _, gone := range [][]int{{1, 20, 40}, {1, 20}, {11, 12, 40}} {
		rows := slices.DeleteFunc(keyed(values, counted), func(row []float64) bool { return slices.Contains(gone, int(row[0])+1) })
		texts, marks := files{"a.tsv": tsv(" "+six, rows)}, slices.Repeat([]string{"0"}, 40)
		expectNotice(t, read(t, Options{}, texts), Info, "Its first row is frame 1")
		for _, frame := range gone {
			marks[frame-1] = "1"
		}
		texts["outliers.txt"] = strings.Join(marks, "\n")
		c := read(t, Options{}, texts)
		same(t, "censored", []any{censoredIn(c), hasNotice(c, Warning, "starts late")}, []any{[][]int{gone}, false})
		expectNotice(t, c, Warning, fmt.Sprint(gone[1], ")"))
		same(t, "frame 30", analysed(t, c.Runs()[0], "a")[29], values[29][0])
	}
	texts := files{"a.tsv": tsv(six, values[:38]) + strings.Repeat("\t\t\t\t\t\n", 2), "rp_a.txt": tsv("", parameters(9))}
	same(t, "empty last rows", censoredIn(read(t, Options{Cleaning: Cleaning{Regress: []string{"motion6"}}}, texts)), "[[39 40]]")
}

func TestColumnsThatAreNoNodes(t *testing.T) {
	values := bold(1, 40, 3, 0.5)
	design := keyed(values, func(i float64) []float64 { return []float64{i, i * 0.72, 1, math.Floor(i / 10)} })
	for _, header := range []string{" sec subject block p q Sub", "frame time_sec run condition p q Sub"} {
		same(t, header, read(t, Options{}, files{"a.tsv": tsv(header, design)}).Nodes(), "[p q Sub]")
	}
	expectNotice(t, read(t, Options{}, files{"a.tsv": tsv("frame sec run subject p q r", design)}), Error, "several runs seem to be joined")
}

func TestTablesThatAreNoRuns(t *testing.T) {
	for _, header := range []string{"time roi_id bold", "roi_id time bold", ""} {
		long := keyed(bold(1, 120, 1, 0.5), func(i float64) []float64 { return []float64{math.Floor(i / 6), math.Mod(i, 6)} })
		expectNotice(t, read(t, Options{}, files{"a.tsv": tsv(header, long)}), Error, "a long table")
	}
	expectNotice(t, read(t, Options{}, files{"a.txt": "inf .2 .3\n.2 inf .4\n.3 .4 18.7\n"}), Error, "connectivity matrix")
}

func TestCommentsAsNames(t *testing.T) {
	values := tsv("", bold(1, 40, 3, 0.5))
	same(t, "prose", read(t, Options{}, files{"a.txt": "# Made with nilearn\n" + with(values, "\t", " ")}).Nodes()[0], "node 1")
	expectNotice(t, read(t, Options{}, files{"a.txt": "# p\tq\tr\n" + values}), Info, "The comment on line 1")
}
