package cohort

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"brainstates/core/internal/source"
	"brainstates/internal/words"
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
		r.notices.add(Warning, atlas.name, "Its labels are scattered like the grey levels of a scan. Check on the slices that it is an atlas.")
	}
	others := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.found.Places == nil || e.found.Places.Names == nil })
	if table == nil && len(others) == 1 {
		table = others[0]
		table.ref.Choices.Kind, table.found = source.KindLabels, nil
		if err := r.survey(ctx, others); err != nil {
			return nil, err
		}
	}
	var names []string
	if table != nil && table.found.Labels != nil {
		if names = r.matchLabels(table, labels); names != nil {
			if table.use = "names"; table != r.namer {
				r.notices.add(Warning, table.name, "It is not named like the atlas, and names its regions as the only table of names. Check that it belongs to this version of the atlas.")
			}
		}
	}
	if names == nil {
		r.notices.add(Info, atlas.name, "Its regions are named by their labels. For names, add its table of labels and names.")
	}
	return uniqueNames(names, len(labels), func(i int) string { return fmt.Sprint("label ", labels[i]) }), nil
}

// matchLabels returns each label's name, or nil with a notice.
func (r *reader) matchLabels(table *entry, labels []int) (names []string) {
	listed := table.found.Labels
	var used source.LabelColumn
	most, rival := 0, 0
	for _, column := range listed.Columns {
		byLabel, own, found := map[int]string{}, []string{}, 0
		for row, label := range column.Labels {
			byLabel[label] = listed.Names[row]
		}
		for _, label := range labels {
			name, has := byLabel[label]
			if own = append(own, name); has {
				found++
			}
		}
		if found > most {
			used, names, most, rival = column, own, found, 0
		} else if found == most && !slices.Equal(own, names) {
			rival = column.Number
		}
	}
	warn := func(format string, args ...any) { r.notices.add(Warning, table.name, format, args...) }
	zero, unused := slices.Index(used.Labels, 0), len(listed.Names)-most
	bare := listed.Names
	if slices.Contains([]string{"background", "unknown", "none", "???"}, strings.ToLower(bare[0])) {
		bare = bare[1:]
	}
	switch {
	case listed.Columns == nil && len(bare) == len(labels):
		r.notices.add(Info, table.name, "It has no labels, so its rows were taken to be the atlas’s regions in the order of theirs.")
		return bare
	case listed.Columns == nil:
		warn("Not used. Its rows do not match the atlas’s labels: it lists %s without labels, and the atlas has %d. Give a table with each region’s label and name.", words.Count(len(bare), "name"), len(labels))
		return nil
	case 2*most <= len(labels), !r.sureOfNamer && (most < len(labels) || unused > 1+most/10):
		warn("Not used. Its rows do not match the atlas’s labels: it has %d rows, with %d of the %d labels. Give the table of this atlas.", len(listed.Names), most, len(labels))
		return nil
	case zero >= 0 && most < len(labels) && !slices.Contains(used.Labels, labels[len(labels)-1]):
		warn("Not used. It counts from 0 and lacks the atlas’s last label, so its names may be off by one. Give each row the value that its region has in the atlas.")
		return nil
	case rival > 0:
		warn("Columns %d and %d could both hold the labels, and column %[1]d was used. If the names are wrong, delete it.", used.Number, rival)
	case most < len(labels):
		warn("It lacks %s of the atlas, whose regions are named by number. Check that it is the table of this atlas.", words.Count(len(labels)-most, "label"))
	case unused > 1+most/10:
		warn("It lists %s that the atlas lacks. Check that it is the table of this atlas.", words.Count(unused, "label"))
	default:
		r.notices.add(Info, table.name, "It names the atlas’s regions, by the labels in its column %d.", used.Number)
	}
	return names
}
