package cifti

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"brainstates/internal/testkit"
)

func public(t *testing.T, name string) []byte {
	data, err := os.ReadFile(testkit.Data(t, "formats/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestPublicFiles(t *testing.T) {
	var manifest []struct {
		Path   string
		Expect json.RawMessage
	}
	if err := json.Unmarshal(public(t, "manifest.json"), &manifest); err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, entry := range manifest {
		if !strings.HasSuffix(entry.Path, ".nii") {
			continue
		}
		checked++
		data := public(t, entry.Path)
		s, err := readBytes(data)
		if !Sniff(data[:520]) {
			t.Errorf("%s was not recognised", entry.Path)
		}
		if !strings.HasPrefix(entry.Path, "cifti/") {
			if !errors.Is(err, UnsupportedError("a NIfTI image")) {
				t.Errorf("%s: got %v", entry.Path, err)
			}
			continue
		}
		var want struct {
			Series
			First  []float64
			Last   float64 `json:"last_value"`
			Corr12 float64
		}
		if err := errors.Join(err, json.Unmarshal(entry.Expect, &want)); err != nil {
			t.Fatal(entry.Path, err)
		}
		var first, second []float64
		for frame := range slices.Chunk(s.Values, s.Nodes) {
			first, second = append(first, frame[0]), append(second, frame[1])
		}
		if s.Frames != want.Frames || s.Nodes != want.Nodes || s.TR != want.TR || !slices.Equal(s.Names[:3], want.Names) ||
			!slices.Equal(first[:len(want.First)], want.First) || s.Values[len(s.Values)-1] != want.Last ||
			math.Abs(stat.Correlation(first, second, nil)-want.Corr12) > 1e-9 {
			t.Errorf("%s: got %d x %d, TR %v, %q, %v", entry.Path, s.Frames, s.Nodes, s.TR, s.Names[:3], first)
		}
	}
	if checked < 4 {
		t.Errorf("checked only %d files", checked)
	}
}

// numbers draws stored values of one type, and the same as floats.
func numbers[T int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64 | float32 | float64](t *rapid.T, n int) (any, []float64) {
	stored, floats := rapid.SliceOfN(rapid.Make[T](), n, n).Draw(t, "values"), make([]float64, n)
	for i, v := range stored {
		floats[i] = float64(v)
	}
	return stored, floats
}

func TestRoundTrip(t *testing.T) {
	types := []struct {
		code, bits int16
		draw       func(*rapid.T, int) (any, []float64)
	}{
		{2, 8, numbers[uint8]}, {4, 16, numbers[int16]}, {8, 32, numbers[int32]}, {16, 32, numbers[float32]},
		{64, 64, numbers[float64]}, {256, 8, numbers[int8]}, {512, 16, numbers[uint16]}, {768, 32, numbers[uint32]},
		{1024, 64, numbers[int64]}, {1280, 64, numbers[uint64]},
	}
	for _, kind := range types {
		rapid.Check(t, func(t *rapid.T) {
			frames, timeAxis := rapid.IntRange(1, 6).Draw(t, "frames"), rapid.IntRange(0, 1).Draw(t, "axis")
			names := rapid.SliceOfN(rapid.StringMatching(`[a-cé<&"]{0,5}`), 1, 5).Draw(t, "names")
			file := sample{
				order:  rapid.SampledFrom([]binary.ByteOrder{binary.LittleEndian, binary.BigEndian}).Draw(t, "order"),
				intent: rapid.SampledFrom([]int32{3004, 3000, 0}).Draw(t, "intent"),
				slope:  rapid.SampledFrom([]float64{0, math.NaN(), 1, -0.5}).Draw(t, "slope"),
				inter:  7, datatype: kind.code, bitpix: kind.bits, xml: description(timeAxis, frames, names),
			}
			file.shape[timeAxis], file.shape[1-timeAxis] = int64(frames), int64(len(names))
			var stored []float64
			file.values, stored = kind.draw(t, frames*len(names))
			data := file.bytes()
			s, err := readBytes(data)
			if err != nil || !Sniff(data[:520]) || s.Frames != frames || s.Nodes != len(names) || s.TR != 0.72 || !slices.Equal(s.Names, names) {
				t.Fatal(s, err)
			}
			for i, want := range stored {
				index := [2]int{i % int(file.shape[0]), i / int(file.shape[0])}
				if file.slope == 1 || file.slope == -0.5 {
					want = want*file.slope + 7
				}
				if got := s.Values[index[timeAxis]*s.Nodes+index[1-timeAxis]]; got != want {
					t.Fatalf("at %v: got %v, want %v", index, got, want)
				}
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	replace := func(pairs ...string) func(*sample) {
		return func(s *sample) { s.xml = strings.NewReplacer(pairs...).Replace(s.xml) }
	}
	for _, c := range []struct {
		change func(*sample)
		says   string
	}{
		{replace("_PARCELS", "_BRAIN_MODELS"), "UnsupportedError a dense series"},
		{replace("_SERIES", "_SCALARS"), "UnsupportedError a set of parcellated maps"},
		{replace("_SERIES", "_PARCELS"), "UnsupportedError a parcellated connectivity matrix"},
		{replace(`Dimension="1"`, `Dimension="0,1"`, `Dimension="0"`, `Dimension="2"`), "UnsupportedError a series of connectivity"},
		{replace("_SERIES", "_LABELS"), "UnsupportedError CIFTI data that is not"},
		{replace("SECOND", "HERTZ"), "UnsupportedError a series whose unit is HERTZ"},
		{replace(`Version="2"`, `Version="1.0"`), "UnsupportedError data in the old CIFTI-1"},
		{func(s *sample) { s.intent = 3008 }, "UnsupportedError a parcellated series that its header calls a set"},
		{func(s *sample) { s.intent = 1002 }, "UnsupportedError a NIfTI image"},
		{func(s *sample) { s.datatype = 32 }, "UnsupportedError complex"},
		{replace(`"720"`, `"-1"`), "FormatError the step"},
		{replace(`"720"`, `"NaN"`), "FormatError the step"},
		{replace(`SeriesExponent="-3"`, ""), "FormatError the step"},
		{replace(`Dimension="1"`, `Dimension="0"`), "FormatError its CIFTI description does not give each axis"},
		{replace("private", "&private;"), "FormatError its CIFTI description is not valid"},
		{func(s *sample) { s.shape = [2]int64{2, 3} }, "FormatError its header gives 2 frames of 3 nodes"},
		{func(s *sample) { s.values = make([]float64, 6) }, "FormatError its header promises 24 bytes"},
		{func(s *sample) { s.bitpix = 64 }, "FormatError its header gives a type and a size"},
		{func(s *sample) { s.slope, s.inter = 2, math.NaN() }, "FormatError the scaling"},
		{func(s *sample) { s.shape[0], s.xml = 1<<30, description(0, 1<<30, []string{"a", "b"}) }, "FormatError its header promises"},
	} {
		file := small()
		c.change(&file)
		_, err := readBytes(file.bytes())
		if got := fmt.Sprintf("%T %v", err, err); !strings.HasPrefix(got, "cifti."+c.says) || strings.Contains(got, "private") {
			t.Errorf("got %s, want %s", got, c.says)
		}
	}
}

func TestTooManyValuesAreNotRead(t *testing.T) {
	const frames = 25_000_001
	file := small()
	file.shape[0], file.xml, file.values = frames, description(0, frames, []string{"a", "b"}), []byte{}
	head := file.bytes()
	if _, err := Read(bytes.NewReader(head), int64(len(head))+frames*2*4); !errors.Is(err, UnsupportedError("more than 50 million values")) {
		t.Errorf("got %v", err)
	}
}

func TestEveryTruncationIsDamage(t *testing.T) {
	data := small().bytes()
	for size := range data {
		_, err := readBytes(data[:size])
		if _, ok := errors.AsType[FormatError](err); !ok {
			t.Fatalf("%d bytes gave %#v", size, err)
		}
	}
}

// checkAny checks that any bytes give a consistent series or one of the two errors.
func checkAny(t rapid.TB, data []byte) {
	s, err := readBytes(data)
	_, damaged := errors.AsType[FormatError](err)
	_, unsupported := errors.AsType[UnsupportedError](err)
	if err != nil && !damaged && !unsupported {
		t.Fatalf("got %#v", err)
	}
	if err == nil && (!Sniff(data) || len(s.Values) == 0 || len(s.Values) != s.Frames*s.Nodes || len(s.Names) != s.Nodes || !(s.TR >= 0)) {
		t.Fatalf("got %+v", s)
	}
}

func TestMutations(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := small().bytes()
		for range rapid.IntRange(1, 4).Draw(t, "changes") {
			data[rapid.IntRange(0, len(data)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
		}
		checkAny(t, data)
	})
}

func FuzzRead(f *testing.F) {
	file := small()
	f.Add(file.bytes())
	file.order, file.xml = binary.BigEndian, description(1, 2, []string{"a", "b", "c"})
	f.Add(file.bytes())
	f.Fuzz(func(t *testing.T, data []byte) { checkAny(t, data) })
}
