package format

import (
	"bytes"
	"encoding/xml"
	"io"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
)

const maxAtlasXML = 16 << 20

// readAtlasXML reads the names of one of FSL's atlases. Its coordinates are voxel indices, and are left out.
func readAtlasXML(file input) (Content, *notice.Remark) {
	data, err := file.Head(maxAtlasXML)
	if err != nil {
		return Content{}, storage.Unreadable(err)
	}
	if !bytes.Contains(data[:min(len(data), headBytes)], []byte("<atlas")) {
		return Content{}, notice.NoTimeSeries()
	}
	var atlas struct {
		Type   string `xml:"header>type"`
		Labels []struct {
			Index int    `xml:"index,attr"`
			Name  string `xml:",chardata"`
		} `xml:"data>label"`
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, from io.Reader) (io.Reader, error) { // FSL declares Latin-1
		return charmap.Windows1252.NewDecoder().Reader(from), nil
	}
	if err := decoder.Decode(&atlas); err != nil || len(atlas.Labels) == 0 {
		return Content{IsSide: true}, storage.Damaged("it is no whole table of an atlas's labels")
	}
	// A probabilistic atlas counts its volumes from 0, and its image of labels keeps 0 for the background.
	first := 0
	if strings.HasPrefix(strings.ToLower(strings.TrimSpace(atlas.Type)), "probab") {
		first = 1
	}
	table := &delimited.Table{}
	table.Add(1, []string{"index", "name"})
	for i, label := range atlas.Labels {
		table.Add(i+2, []string{strconv.Itoa(first + label.Index), label.Name})
	}
	return readText(table, "XML", "labels.tsv", file.choices)
}
