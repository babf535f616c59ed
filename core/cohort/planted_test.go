package cohort

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io/fs"
	"strings"
	"testing/fstest"

	"gonum.org/v1/gonum/floats"
)

// Planted returns cohorts, by what they show, in which every folder that tells no file
// apart and every header holds "hidden", and every other name of a file or subject "private".
func Planted() map[string]fstest.MapFS {
	run := func(seed uint64) [][]float64 { return bold(seed, 60, 6, 0.5) }
	const nodes = "a b c d e f"
	var flat []float64
	for _, row := range run(1) {
		flat = append(flat, row...)
	}
	var packed bytes.Buffer
	gz := gzip.NewWriter(&packed)
	gz.Name, gz.Comment = "hidden.tsv", "hidden"
	_, _ = gz.Write([]byte(tsv(nodes, run(2))))
	_ = gz.Close()
	var commented bytes.Buffer
	archive := zip.NewWriter(&commented)
	_ = archive.SetComment("hidden")
	member, _ := archive.CreateHeader(&zip.FileHeader{Name: "/home/hidden/private-member.tsv", Comment: "hidden"})
	_, _ = member.Write([]byte(tsv(nodes, run(3))))
	_ = archive.Close()
	cifti := with(parcellated(run(4)), `SeriesStart="0" `, `By="hidden" `+"    ") // as long as it was
	regions := files{}
	for i, series := range turned(run(5)) {
		regions[fmt.Sprintf("private-folder/private-region%c.txt", 'a'+i)] = tsv("", turned([][]float64{series}))
	}
	spiked := edited(run(6), func(frame int, row []float64) {
		if row[5] = 1; frame == 1 {
			floats.AddConst(100, row[:5])
		}
	})

	all := map[string]fstest.MapFS{}
	for name, cohort := range map[string]files{
		"formats": {
			"sub-private1_run-1.tsv":                "# Patient hidden, born 1970\n" + tsv(nodes, run(7)),
			"sub-private1_run-2.csv":                "Scan of hidden\n" + with(tsv(nodes, run(8)), "\t", ",") + "Signed by hidden\n",
			"sub-private2.npy":                      npyOf(flat, 60, 6),
			"sub-private3.tsv.gz":                   packed.String(),
			"private.zip":                           commented.String(),
			"private-stack.mat":                     with(matFile(matlab("private", nil, matlab("", run(9)), matlab("", run(10))), matlab("other", [][]float64{{1, 2}})), "MAT-file       ", "MAT-file hidden"),
			"private-book.xlsx":                     workbook(run(11), [][]float64{{1, 2}}),
			"private-a/hidden/func/ts.txt":          tsv("", run(12)),
			"private-b/hidden/func/ts.txt":          tsv("", run(12)[:55]),
			"private-copy.txt":                      tsv("", run(12)),
			strings.Repeat("private", 12) + `".txt`: tsv(nodes, spiked),
			"task-x_bold.json":                      `{"RepetitionTime": 2, "PatientName": "hidden", "Sources": ["/hidden/a.nii"]}`,
			"events.tsv": "# By hidden\nonset\tduration\ttrial_type\tparticipant\tdate\tstim_file\n" +
				"0\t50\tfaces\tprivate\tprivate 1970\t/home/hidden/a.jpg\n60\t50\ttools\tprivate\tprivate 1970\tC:\\hidden\\b.jpg\n",
		},
		"refused and skipped": {
			"private.tsv":            tsv(nodes, run(1)),
			"private-cell.tsv":       tsv(nodes, run(2)) + "1\t2\thidden\t4\t5\t6\n" + tsv("", run(3)),
			"private-list.csv":       strings.Repeat("/home/hidden/a.nii,hidden,hidden\n", 5),
			"private-long.tsv":       "hidden\tregion\tvalue\n" + strings.Repeat("1\ta\t0.5\n1\tb\t1.5\n", 10),
			"private-notes.txt":      "Notes on hidden\nSeen by hidden\n",
			"private_bold.json":      `{"RepetitionTime": "hidden"}`,
			"private-cut.mat":        with(matFile(matlab("ts", run(4))), "MAT-file       ", "MAT-file hidden")[:300],
			"private-cut.zip":        zipped(files{"hidden/a.tsv": body})[:60],
			"private.ptseries.nii":   with(cifti, "<Matrix>", "<hidden>"),
			"private-book.xlsx":      zipped(files{"xl/workbook.xml": "<hidden></a>", "_rels/.rels": "<hidden></a>"}),
			"private-outer.zip":      zipped(files{"hidden/private-inner.zip": zipped(files{"hidden.tsv": body})}),
			"private: one and 2.png": "hidden", "private, two.png": "hidden", "private-3.png": "hidden",
			"private-1.nii": "hidden", "private-2.nii": "hidden", "private-3.nii": "hidden", "private-4.nii": "hidden",
		},
		"sessions":        {"sub-private_ses-private1_timeseries.tsv": tsv(nodes, run(1)), "sub-private_ses-private2_timeseries.tsv": tsv(nodes, run(2))},
		"cifti":           {"private.ptseries.nii": cifti},
		"one file a node": regions,
		"timing files":    {"private.tsv": tsv(nodes, run(1)), "task-x_bold.json": `{"RepetitionTime": 2}`, "EV-private-left.txt": "0 20 1\n60 20 1\n", "EV-private-right.txt": "30 20 1\n90 20 1\n"},
		"telling names": {
			"sub-private.tsv": tsv("private_a b c d e f", run(1)), "task-x_bold.json": `{"RepetitionTime": 2}`,
			"events.tsv": "onset\tduration\ttrial_type\n0\t50\tsub-private\n60\t50\t/hidden/private-face.jpg\n",
		},
		"a comment for names": {"a.txt": "# private b c d e f\n" + tsv("", run(1)), "private.md": "hidden"},
		"paths for names":     {"a.tsv": prefixed(tsv("", turned(run(1))), strings.SplitAfter("/hidden/private/m.nii\t/hidden/b/m.nii\t/hidden/c.nii\t/hidden/d.nii\t/hidden/e.nii\t/hidden/f.nii\t", "\t")[:6]...)},
	} {
		all[name] = fstest.MapFS{}
		for file, text := range cohort {
			all[name]["home/hidden/"+file] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	return all
}

// Failing is a file system whose files are there and cannot be opened, if they are named "locked".
type Failing struct{ fstest.MapFS }

func (f Failing) Open(name string) (fs.File, error) {
	if strings.Contains(name, "locked") {
		return nil, &fs.PathError{Op: "open", Path: name, Err: &fs.PathError{Op: "read", Path: name, Err: fs.ErrPermission}}
	}
	return f.MapFS.Open(name)
}
