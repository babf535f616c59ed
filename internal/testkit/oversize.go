package testkit

import (
	"archive/zip"
	"bytes"
	"fmt"
	"hash/crc32"
	"strings"
)

// TenMillionRuns returns a result.json that lists so many.
func TenMillionRuns() string {
	return `{"format":1,"settings":{},"runs":[` + strings.Repeat("{},", 10_000_000) + "{}]}"
}

// PackedStudy returns a compressed study file whose result is the text.
func PackedStudy(result string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	manifest := fmt.Sprintf(`{"format":1,"files":[],"result":{"version":"v","size":%d,"crc32":%d}}`, len(result), crc32.ChecksumIEEE([]byte(result)))
	for _, member := range [][2]string{{"result.json", result}, {"study.json", manifest}} {
		w, _ := archive.Create(member[0]) // nothing fails in memory
		_, _ = w.Write([]byte(member[1]))
	}
	_ = archive.Close()
	return out.String()
}
