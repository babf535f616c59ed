package cifti

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"html"
	"slices"
	"strings"
)

// A sample is a file that has yet to be written.
type sample struct {
	order            binary.ByteOrder
	intent           int32
	datatype, bitpix int16
	shape            [2]int64
	slope, inter     float64
	xml              string
	values           any // a slice of numbers
}

func description(timeAxis, frames int, names []string) string {
	var parcels strings.Builder
	for _, name := range names {
		fmt.Fprintf(&parcels, `<Parcel Name="%s"><VoxelIndicesIJK>1 2 3</VoxelIndicesIJK></Parcel>`, html.EscapeString(name))
	}
	return fmt.Sprintf(`<CIFTI Version="2"><Matrix><MetaData><MD><Name>Provenance</Name><Value>private</Value></MD></MetaData>
<MatrixIndicesMap AppliesToMatrixDimension="%d" IndicesMapToDataType="CIFTI_INDEX_TYPE_SERIES" NumberOfSeriesPoints="%d"
 SeriesExponent="-3" SeriesStart="0" SeriesStep="720" SeriesUnit="SECOND"/>
<MatrixIndicesMap AppliesToMatrixDimension="%d" IndicesMapToDataType="CIFTI_INDEX_TYPE_PARCELS">%s</MatrixIndicesMap>
</Matrix></CIFTI>`, timeAxis, frames, 1-timeAxis, &parcels)
}

func small() sample {
	return sample{
		order: binary.LittleEndian, intent: 3004, datatype: 16, bitpix: 32, shape: [2]int64{3, 2},
		xml: description(0, 3, []string{"a", "b"}), values: []float32{1, 2, 3, 4, 5, 6},
	}
}

func (s sample) bytes() []byte {
	text := append([]byte(s.xml), make([]byte, 16-(len(s.xml)+8)%16)...)
	head := make([]byte, 568)
	for at, field := range map[int]any{
		0: int32(540), 4: []byte("n+2\x00\r\n\x1a\n"), 12: s.datatype, 14: s.bitpix,
		16:  []int64{6, 1, 1, 1, 1, s.shape[0], s.shape[1], 1},
		168: int64(len(head) + len(text)), 176: s.slope, 184: s.inter, 504: s.intent, 540: uint8(1),
		544: []int32{16, 6}, // a comment comes first
		560: []int32{int32(len(text) + 8), 32},
	} {
		copy(head[at:], s.encode(field))
	}
	return slices.Concat(head, text, s.encode(s.values))
}

func (s sample) encode(field any) []byte {
	data, err := binary.Append(nil, s.order, field)
	if err != nil {
		panic(err)
	}
	return data
}

func readBytes(data []byte) (*Series, error) { return Read(bytes.NewReader(data), int64(len(data))) }
