package sidefile

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"brainstates/core/internal/input/storage"
	"brainstates/core/internal/notice"
)

const maxSidecar = 16 << 20

// ReadJSON tells a result.json by its first keys, in our order or sorted, and takes
// the TR from a BIDS sidecar.
func ReadJSON(file storage.Blob) (File, *notice.Remark) {
	data, err := file.Head(maxSidecar)
	if err != nil {
		return File{}, storage.Unreadable(err)
	}
	has := func(key string) bool { return bytes.Contains(data[:min(len(data), 4096)], []byte(`"`+key+`"`)) }
	if has("change_points") || (has("format") && has("settings")) {
		return File{Side: Side{Result: true}}, nil
	}
	if !bytes.Contains(data, []byte(`"RepetitionTime"`)) {
		return File{}, notice.NoTimeSeries()
	}
	var keys map[string]json.RawMessage
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &keys); err != nil && !json.Valid(data) {
		return File{}, notice.InvalidJSON(err.Error())
	}
	if keys["RepetitionTime"] == nil {
		return File{}, notice.NoTimeSeries()
	}
	stated := strings.Trim(string(keys["RepetitionTime"]), `"`)
	tr, err := strconv.ParseFloat(stated, 64)
	if err != nil || !(tr > 0 && tr < 1e9) {
		return File{}, notice.NotATR(stated)
	}
	return File{Side: Side{TR: tr}}, nil
}
