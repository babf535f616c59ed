package format

import (
	"bytes"
	"path"
	"regexp"
	"strings"

	"brainstates/core/internal/input/storage"
)

var litter = regexp.MustCompile(
	`(^|/)(e?h?thumbs\.db|desktop\.ini|icon\r|~\$[^/]*)$|(^|/)(__macosx|__pycache__|@eadir|\$recycle\.bin|system volume information)/`,
)

// isLitter reports whether a path in lower case is of a file that systems and editors leave behind.
func isLitter(name string) bool { return litter.MatchString(name) }

func isTransform(name string) bool {
	return storage.Ending(name) == ".h5" && strings.Contains(path.Base(name), "_xfm")
}

var designStart = regexp.MustCompile(`^/(NumWaves|NumPoints|NumContrasts|ContrastName\d+)\s`)

// isDesign tells FSL's designs and contrasts.
func isDesign(_ string, head []byte) bool { return designStart.Match(head) }

// isPointer tells what git-annex and Git LFS leave in place of a file that is not fetched.
func isPointer(_ string, head []byte) bool {
	line, _, _ := bytes.Cut(head, []byte("\n"))
	return bytes.Contains(line, []byte(".git/annex/objects/")) || (bytes.HasPrefix(line, []byte("version ")) && bytes.Contains(line, []byte("git-lfs")))
}
