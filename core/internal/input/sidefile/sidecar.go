package sidefile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/format/delimited"
	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/input/tabular"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// Sidecar is what a file says of a run's time, or of its confounds. What it does not say is zero or nil.
type Sidecar struct {
	// TR is the seconds between frames, and Rate the frames a second.
	TR, Rate float64 `json:",omitempty"`
	// Uneven says that its VolumeTiming has no one step.
	Uneven bool `json:",omitempty"`
	// Start is the time of the first frame, on the clock of the events.
	Start *float64 `json:",omitempty"`
	// Dummies counts the first frames that were dropped, or is UnknownDummies.
	Dummies *int `json:",omitempty"`
	// Scrubbed counts the frames that were cut out elsewhere.
	Scrubbed *int `json:",omitempty"`
	// Quality says that it is XCP-D's table of measures, which is named unlike its run.
	Quality bool `json:",omitempty"`
	// Masks gives that of each retained component of aCompCor.
	Masks map[string]string `json:",omitempty"`
}

// UnknownDummies stands for "auto".
const UnknownDummies = -1

const maxSidecar = 16 << 20

var sidecarKeys = []string{"RepetitionTime", "SamplingFrequency", "VolumeTiming", "StartTime", "DummyScans", "NumberOfVolumesDiscardedBy", "a_comp_cor_"}

// ReadJSON tells a result.json by its first keys, in our order or sorted, and a protocol or a summary
// by its kind. Else it reads a BIDS sidecar.
func ReadJSON(file storage.Blob) (File, *notice.Remark) {
	data, err := file.Head(maxSidecar)
	if err != nil {
		return File{}, storage.Unreadable(err)
	}
	has := func(key string) bool { return bytes.Contains(data[:min(len(data), 4096)], []byte(`"`+key+`"`)) }
	if has("change_points") || (has("format") && has("settings")) {
		return File{Side: Side{Result: true}}, nil
	}
	for _, kind := range []string{"summary", "protocol"} {
		if bytes.Contains(data, []byte(`"brainstates `+kind+`"`)) {
			return File{Side: Side{Shared: kind}}, nil
		}
	}
	if !slices.ContainsFunc(sidecarKeys, func(key string) bool { return bytes.Contains(data, []byte(`"`+key)) }) {
		return File{}, notice.NoTimeSeries()
	}
	// Python writes NaN, which JSON lacks.
	data = bytes.ReplaceAll(bytes.TrimPrefix(data, []byte("\ufeff")), []byte(": NaN"), []byte(": null"))
	var keys jsonKeys
	if err := json.Unmarshal(data, &keys); err != nil && !json.Valid(data) {
		return File{}, notice.InvalidJSON(err.Error())
	}
	s := &Sidecar{Start: keys.number("StartTime"), Scrubbed: keys.count("NumberOfVolumesDiscardedByMotionScrubbing"), Masks: keys.masks()}
	if tr := keys.number("RepetitionTime"); tr != nil && *tr > 0 {
		s.TR = *tr
	} else if keys["RepetitionTime"] != nil {
		return File{}, notice.NotATR(keys.text("RepetitionTime"))
	}
	if rate := keys.number("SamplingFrequency"); rate != nil && *rate > 0 {
		s.Rate = *rate
	}
	s.takeVolumeTiming(keys["VolumeTiming"])
	s.Dummies = cmp.Or(keys.count("DummyScans"), keys.count("NumberOfVolumesDiscardedByNonsteadyStatesDetector"))
	if keys.text("DummyScans") == "auto" {
		s.Dummies = new(UnknownDummies)
	}
	if text, _ := json.Marshal(s); string(text) == "{}" { // it has only finite numbers
		return File{}, notice.NoTimeSeries()
	}
	return File{Side: Side{Sidecar: s}}, nil
}

// takeVolumeTiming turns evenly spaced times into a TR and a start.
func (s *Sidecar) takeVolumeTiming(list json.RawMessage) {
	var times []float64
	if json.Unmarshal(list, &times) != nil || len(times) < 2 {
		return
	}
	step := (times[len(times)-1] - times[0]) / float64(len(times)-1)
	for i, time := range times {
		if !(math.Abs(time-times[0]-float64(i)*step) < step/100) {
			s.TR, s.Uneven = 0, true
			return
		}
	}
	s.TR = cmp.Or(s.TR, step)
	if s.Start == nil && times[0] != 0 {
		s.Start = &times[0]
	}
}

type jsonKeys map[string]json.RawMessage

func (k jsonKeys) text(key string) string { return strings.Trim(string(k[key]), `"`) }

func (k jsonKeys) number(key string) *float64 {
	if v, err := strconv.ParseFloat(k.text(key), 64); err == nil && math.Abs(v) < 1e9 {
		return &v
	}
	return nil
}

func (k jsonKeys) count(key string) *int {
	if v := k.number(key); v != nil && *v >= 0 && *v == math.Round(*v) {
		return new(int(*v))
	}
	return nil
}

func (k jsonKeys) masks() map[string]string {
	masks := map[string]string{}
	for name, value := range k {
		component := struct {
			Mask     string
			Retained bool
		}{Retained: true}
		if strings.HasPrefix(name, "a_comp_cor_") && json.Unmarshal(value, &component) == nil && component.Retained && component.Mask != "" {
			masks[timeseries.ConfoundName(name)] = component.Mask
		}
	}
	return masks
}

const dummiesColumn = "num_dummy_volumes"

// IsQualityTable tells XCP-D's linc_qc.tsv, which has one row of measures.
func IsQualityTable(g *tabular.Grid) bool {
	return len(g.Rows) == 2 && tabular.ColumnNamed(g.Cells(0), dummiesColumn) >= 0
}

// ReadQualityTable takes the number of dummy frames from it.
func ReadQualityTable(g *tabular.Grid) (File, *notice.Remark) {
	cell := cellOf(g.Cells(1), tabular.ColumnNamed(g.Cells(0), dummiesColumn))
	dummies, _ := delimited.Number(cell)
	if !(dummies >= 0 && dummies < 1e9) {
		return File{}, notice.NoTimeSeries()
	}
	return File{Side: Side{Sidecar: &Sidecar{Dummies: new(int(dummies)), Quality: true}}}, nil
}
