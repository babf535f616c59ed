package source

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"

	"brainstates/core/internal/notice"
)

const maxSidecar = 16 << 20

// readJSON tells a result.json by its first keys, in our order or sorted, and takes
// the TR from a BIDS sidecar.
func readJSON(file blob) (content, *Problem) {
	data, err := file.head(maxSidecar)
	if err != nil {
		return content{}, unreadable(err)
	}
	has := func(key string) bool { return bytes.Contains(data[:min(len(data), 4096)], []byte(`"`+key+`"`)) }
	if has("change_points") || (has("format") && has("settings")) {
		return content{side: Side{Result: true}}, nil
	}
	if !bytes.Contains(data, []byte(`"RepetitionTime"`)) {
		return content{}, notice.NoTimeSeries()
	}
	var keys map[string]json.RawMessage
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &keys); err != nil && !json.Valid(data) {
		return content{}, notice.InvalidJSON(err.Error())
	}
	if keys["RepetitionTime"] == nil {
		return content{}, notice.NoTimeSeries()
	}
	stated := strings.Trim(string(keys["RepetitionTime"]), `"`)
	tr, err := strconv.ParseFloat(stated, 64)
	if err != nil || !(tr > 0 && tr < 1e9) {
		return content{}, notice.NotATR(stated)
	}
	return content{side: Side{TR: tr}}, nil
}
