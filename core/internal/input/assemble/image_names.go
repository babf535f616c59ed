package assemble

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
)

// tableNamedLike returns the table among the files that has the most of the words in an atlas's name,
// and no other but such as "labels". One with only those must lie beside the atlas.
func tableNamedLike(atlas string, files []string) (table string, sharesWords bool) {
	wordsOf := func(file string) []string {
		return strings.FieldsFunc(strings.ToLower(path.Base(file)), func(r rune) bool { return strings.ContainsRune("_. ", r) })
	}
	own, best := wordsOf(atlas), 0
	for _, file := range files {
		score, fits := 0, tableEnding.MatchString(file)
		for _, word := range wordsOf(tableEnding.ReplaceAllString(file, "")) {
			if slices.Contains(own, word) && word != "dseg" {
				score += 2
			} else {
				fits = fits && slices.Contains([]string{"labels", "label", "lut", "names", "dseg"}, word)
			}
		}
		if path.Dir(file) == path.Dir(atlas) {
			score++
		}
		if fits && score > best {
			table, best = file, score
		}
	}
	return table, best > 1
}

// withTableOfAtlas adds the table that lies beside a chosen atlas to the files, unless another is named.
func withTableOfAtlas(fsys fs.FS, files []string, o Options) []string {
	if o.Regions.Atlas == "" || o.Regions.Names != "" || o.Named.Nodes != "" {
		return files
	}
	dir := path.Dir(o.Regions.Atlas)
	listed, _ := fs.ReadDir(fsys, dir) // where there are no folders, all files are given
	var beside []string
	for _, file := range listed {
		beside = append(beside, path.Join(dir, file.Name()))
	}
	if table, sharesWords := tableNamedLike(o.Regions.Atlas, beside); sharesWords && !slices.Contains(files, table) {
		return append(files, table)
	}
	return files
}

// nameAtlas returns the names of its regions: from the table that goes with it, or else from the only table of names.
func (r *reader) nameAtlas(ctx context.Context, atlas *entry, entries []*entry) ([]string, error) {
	labels, table := atlas.regions.Labels, r.namer
	if atlas.regions.Speckled {
		r.notices.add(atlas.name, notice.SpeckledAtlas())
	}
	others := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.found.Places == nil || e.found.Places.Names == nil })
	if table == nil && len(others) == 1 {
		table = others[0]
		table.ref.Choices.Kind, table.found = timeseries.KindLabels, nil
		if err := r.survey(ctx, others); err != nil {
			return nil, err
		}
	}
	var names []string
	if table != nil && table.found.Labels != nil {
		names = r.matchLabels(table, labels)
		if names != nil {
			table.use = "names"
			if table != r.namer {
				r.notices.add(table.name, notice.OnlyTableOfNames())
			}
		}
	}
	if names == nil {
		r.notices.add(atlas.name, notice.AtlasWithoutNames())
	}
	return uniqueNames(names, len(labels), func(i int) string { return fmt.Sprint("label ", labels[i]) }), nil
}

// matchLabels returns each label's name, or nil with a notice.
func (r *reader) matchLabels(table *entry, labels []int) (names []string) {
	listed := table.found.Labels
	var used sidefile.LabelColumn
	most, rival := 0, 0
	for _, column := range listed.Columns {
		byLabel, own, found := map[int]string{}, []string{}, 0
		for row, label := range column.Labels {
			byLabel[label] = listed.Names[row]
		}
		for _, label := range labels {
			name, has := byLabel[label]
			own = append(own, name)
			if has {
				found++
			}
		}
		if found > most {
			used, names, most, rival = column, own, found, 0
		} else if found == most && !slices.Equal(own, names) {
			rival = column.Number
		}
	}
	zero, unused := slices.Index(used.Labels, 0), len(listed.Names)-most
	bare := listed.Names
	if timeseries.IsBackground(bare[0]) {
		bare = bare[1:]
	}
	switch {
	case listed.Columns == nil && len(bare) == len(labels):
		r.notices.add(table.name, notice.NamesInOrder())
		return bare
	case listed.Columns == nil:
		r.notices.add(table.name, notice.NamesOfOtherCount(len(bare), len(labels)))
		return nil
	case 2*most <= len(labels), !r.sureOfNamer && (most < len(labels) || unused > 1+most/10):
		r.notices.add(table.name, notice.NamesOfOtherAtlas(len(listed.Names), most, len(labels)))
		return nil
	case zero >= 0 && most < len(labels) && !slices.Contains(used.Labels, labels[len(labels)-1]):
		r.notices.add(table.name, notice.NamesFromZero())
		return nil
	case rival > 0:
		r.notices.add(table.name, notice.TwoLabelColumns(used.Number, rival))
	case most < len(labels):
		r.notices.add(table.name, notice.NamesLackLabels(len(labels)-most))
	case unused > 1+most/10:
		r.notices.add(table.name, notice.AtlasLacksLabels(unused))
	default:
		r.notices.add(table.name, notice.NamesByLabels(used.Number))
	}
	return names
}
