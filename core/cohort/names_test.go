package cohort

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
)

func TestChoicesReachAFileByItsName(t *testing.T) {
	c := read(t, Options{For: map[string]Choices{"bob/ts.txt": {Layout: "nodes-by-frames"}}}, files{"data/ada/func/ts.txt": body, "data/bob/func/ts.txt": sideways})
	if runs := c.Runs(); len(runs) != 2 || runs[1].Name() != "bob/ts.txt" || dump(t, runs[1]) != unnamed {
		t.Errorf("got %d runs, and %v", len(runs), c.Notices())
	}
}

// unplugged is a drive that goes away after some files were opened.
type unplugged struct {
	fstest.MapFS
	left chan bool
}

func (u unplugged) Open(name string) (fs.File, error) {
	if !<-u.left {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return u.MapFS.Open(name)
}

func TestAFailedReadNamesNoFolder(t *testing.T) {
	drive := unplugged{mapFS(files{"hidden/a.tsv.gz": gzipped(tsv("", bold(1, 4000, 20, 0)))}), make(chan bool, 1)}
	drive.left <- true
	close(drive.left)
	c, err := Read(t.Context(), drive, []string{"hidden/a.tsv.gz"}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !hasNotice(c, Error, "does not exist") || strings.Contains(c.Notices()[0].Message, "hidden") {
		t.Errorf("got %v", c.Notices())
	}
}
