package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"brainstates/internal/words"
)

// isBIDSForm reports whether a command line begins BIDS_DIR OUT_DIR LEVEL.
func isBIDSForm(args []string) bool {
	return len(args) > 2 && (args[2] == "participant" || args[2] == "group")
}

// bidsCommand is the command run in the form of a BIDS app. The level participant only fills the cache.
func bidsCommand(ctx context.Context, args []string, c console) error {
	dataset, out, level := args[0], args[1], args[2]
	labels, flags, err := takeLabels(args[3:])
	if err != nil {
		return err
	}
	if slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		return runCommand(ctx, flags, c)
	}
	if relative, inside := below(dataset, out); inside && (relative == "." || strings.HasPrefix(relative, "sub-")) {
		return badInput("%s: The results would lie among the subjects of %s. Choose another folder, such as one in derivatives.", out, dataset)
	}
	paths, err := subjectsIn(dataset, labels)
	if err != nil {
		return err
	}
	places := []string{"--cache", filepath.Join(out, ".cache")}
	if slices.Contains(flags, "--numbered") { // whose folder is to be shared, and the cache holds names
		places[1] = filepath.Clean(out) + "-cache"
	}
	if level == "group" {
		places = append(places, "--out", out)
	}
	return runAndAdvise(ctx, slices.Concat(places, flags, paths), c, "give the same command for all subjects, with group in place of participant")
}

// takeLabels returns the labels after --participant-label, without "sub-", and all other arguments.
func takeLabels(args []string) (labels, others []string, err error) {
	listing, asked := false, false
	for _, arg := range args {
		name, value, _ := strings.Cut(arg, "=")
		switch {
		case name == "--participant-label", name == "--participant_label":
			listing, asked = true, true
		case name == "--out":
			return nil, nil, badInput("this form has its folder for the results in second place. Leave out --out.")
		case listing && !strings.HasPrefix(arg, "-"):
			value = arg
		default:
			listing, value, others = false, "", append(others, arg)
		}
		for _, label := range strings.Fields(strings.ReplaceAll(value, ",", " ")) {
			labels = append(labels, strings.TrimPrefix(label, "sub-"))
		}
	}
	if asked && labels == nil {
		return nil, nil, badInput("--participant-label names no subject. Give labels such as 01 02.")
	}
	return labels, others, nil
}

// subjectsIn returns the paths of those subjects, or of all, and of the files at the top, which all of them inherit.
// Other folders, such as derivatives and sourcedata, are left out.
func subjectsIn(dataset string, labels []string) (paths []string, err error) {
	entries, err := os.ReadDir(dataset)
	if err != nil {
		return nil, badInput("%s: It cannot be opened as a folder. Check the path.", dataset)
	}
	var found []string
	for _, entry := range entries {
		name := entry.Name()
		path := filepath.Join(dataset, name)
		info, err := os.Stat(path)
		isFolder := err == nil && info.IsDir()
		rest, isSubject := strings.CutPrefix(name, "sub-")
		label := rest[:strings.IndexAny(rest+"_", "_.")]
		switch {
		case isSubject && strings.HasSuffix(name, ".html"), strings.HasPrefix(name, "."): // a pipeline's reports, and hidden files
		case isSubject && (labels == nil || slices.Contains(labels, label)):
			found, paths = append(found, label), append(paths, path)
		case !isSubject && !isFolder && slices.Contains([]string{".tsv", ".json", ".nii", ".gz"}, filepath.Ext(name)):
			paths = append(paths, path)
		}
	}
	if missing := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return slices.Contains(found, label) }); len(missing) > 0 {
		return nil, badInput("%s: It has no subject labelled %s. Check --participant-label.", dataset, words.List(missing, 5))
	}
	if found == nil {
		return nil, badInput("%s: Nothing in it is named sub-…. Name the folder of a pipeline's derivatives, or use brainstates run.", dataset)
	}
	return paths, nil
}
