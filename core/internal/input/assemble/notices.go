package assemble

import (
	"cmp"
	"slices"

	"brainstates/core/internal/notice"
)

// noticeList gathers notices, and says once what holds for many files.
type noticeList struct {
	remarks []notice.Remark
	files   map[notice.Remark][]string
}

// add takes a remark on a file, or with no name on the whole cohort.
func (n *noticeList) add(file string, remark *notice.Remark) {
	if n.files == nil {
		n.files = map[notice.Remark][]string{}
	}
	known := n.files[*remark]
	if known == nil {
		n.remarks = append(n.remarks, *remark)
	}
	if known == nil || known[len(known)-1] != file {
		n.files[*remark] = append(known, file)
	}
}

// remove takes a remark on a file back.
func (n *noticeList) remove(file string, remark *notice.Remark) {
	if others := slices.DeleteFunc(n.files[*remark], func(name string) bool { return name == file }); len(others) > 0 {
		n.files[*remark] = others
		return
	}
	delete(n.files, *remark)
	n.remarks = slices.DeleteFunc(n.remarks, func(known notice.Remark) bool { return known == *remark })
}

func (n *noticeList) addAll(file string, remarks []*notice.Remark) {
	for _, remark := range remarks {
		n.add(file, remark)
	}
}

// list returns the notices. Each refused file has its own.
func (n *noticeList) list() []notice.Notice {
	var notices []notice.Notice
	for _, remark := range n.remarks {
		if remark.Level() != notice.Error {
			notices = append(notices, remark.About(n.files[remark]...))
			continue
		}
		for _, file := range n.files[remark] {
			notices = append(notices, remark.About(file))
		}
	}
	return notices
}

func byGravity(notices []notice.Notice) []notice.Notice {
	rank := map[notice.Level]int{notice.Error: 0, notice.Warning: 1, notice.Info: 2}
	slices.SortStableFunc(notices, func(a, b notice.Notice) int { return cmp.Compare(rank[a.Level], rank[b.Level]) })
	return notices
}
