package mat

import (
	"bytes"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

const errText = FormatError("a text does not match its shape")

// Text reads a Char array as one string a row, with any padding kept. An array
// of more than two axes gives the rows of each page in turn. Single bytes are
// taken as UTF-8 where they are valid as that, and otherwise as Latin-1.
func (v *Value) Text() ([]string, error) {
	if err := v.expect("characters", Char); err != nil {
		return nil, err
	}
	height, width := v.Shape[0], v.Shape[1]
	count := product(height, product(v.Shape[2:]...))
	if count > MaxValues {
		return nil, errManyRows
	}
	rows := make([]string, count)
	if v.data == nil {
		return rows, nil
	}
	units, single, err := v.data.units(count * width)
	if err != nil {
		return nil, err
	}
	// Writers disagree on what the length of a text counts. In a lone row it
	// cannot misplace anything.
	if count == 1 {
		width = len(units)
	} else if len(units) != count*width {
		return nil, errText
	}
	row := make([]rune, width)
	for i := range rows {
		for column := range row {
			row[column] = units[(i/height*width+column)*height+i%height]
		}
		rows[i] = decodeRow(row, single)
	}
	return rows, nil
}

// units reads what should be the count elements of a Char array, and reports
// whether they are single bytes. If not, they are UTF-16 units or code points.
func (s *stored) units(count int) (units []rune, single bool, err error) {
	e := s.encoding
	var raw []byte
	err = s.each(func(index int, elements []byte) {
		if raw == nil {
			raw = make([]byte, s.size)
		}
		copy(raw[index*e.width:], elements)
	})
	if err != nil {
		return nil, false, err
	}
	if e.form == utf8Bytes && len(raw) != count {
		units = bytes.Runes(raw)
		if len(units) != count {
			pairs := utf16.Encode(units)
			units = units[:0]
			for _, unit := range pairs {
				units = append(units, rune(unit))
			}
		}
		return units, false, nil
	}
	units = make([]rune, len(raw)/e.width)
	if e.form != float {
		e.form = unsigned
	}
	var code [1]float64
	for i := range units {
		e.decode(code[:], raw[i*e.width:][:e.width])
		units[i] = utf8.RuneError
		if code[0] >= 0 && code[0] <= utf8.MaxRune {
			units[i] = rune(code[0])
		}
	}
	// Version 4 stores a byte in each double.
	return units, e.width == 1 || e.form == float && !slices.ContainsFunc(units, func(r rune) bool { return r > 255 }), nil
}

func decodeRow(units []rune, single bool) string {
	var text []byte
	if single {
		for _, unit := range units {
			text = append(text, byte(unit))
		}
		return decodeBytes(text)
	}
	for i := 0; i < len(units); i++ {
		r := units[i]
		if i+1 < len(units) {
			if pair := utf16.DecodeRune(r, units[i+1]); pair != utf8.RuneError {
				r = pair
				i++
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}

// decodeBytes decodes UTF-8, or failing that Latin-1.
func decodeBytes(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	var text []byte
	for _, b := range raw {
		text = utf8.AppendRune(text, rune(b))
	}
	return string(text)
}

// decodeName decodes a name, which a zero may end.
func decodeName(raw []byte) string {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	return decodeBytes(raw)
}
