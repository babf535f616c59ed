package cohort

import (
	"cmp"
	"fmt"
	"slices"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
)

// noticeList gathers notices, and says once what holds for many files.
type noticeList struct {
	remarks []remark
	files   map[remark][]string
}

type remark struct {
	level Level
	what  source.Problem
}

func (n *noticeList) add(level Level, file, format string, args ...any) {
	n.addProblem(level, file, source.Problem{Message: fmt.Sprintf(format, args...)})
}

func (n *noticeList) addProblem(level Level, file string, what source.Problem) {
	if n.files == nil {
		n.files = map[remark][]string{}
	}
	r := remark{level, what}
	if n.files[r] == nil {
		n.remarks = append(n.remarks, r)
	}
	if known := n.files[r]; known == nil || known[len(known)-1] != file {
		n.files[r] = append(known, file)
	}
}

// list returns the notices. Each refused file has its own.
func (n *noticeList) list() []Notice {
	var notices []Notice
	for _, r := range n.remarks {
		files := n.files[r]
		if r.level != Error {
			notices = append(notices, Notice{files[0], r.what.In(words.List(files, 2)), r.level})
			continue
		}
		for _, file := range files {
			notices = append(notices, Notice{file, r.what.In(file), r.level})
		}
	}
	return notices
}

func byGravity(notices []Notice) []Notice {
	rank := map[Level]int{Error: 0, Warning: 1, Info: 2}
	slices.SortStableFunc(notices, func(a, b Notice) int { return cmp.Compare(rank[a.Level], rank[b.Level]) })
	return notices
}
