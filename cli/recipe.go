package main

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/words"
)

// recipe is what a scan depends on besides each run's own files. A cache lists those that
// it was filled by, only to tell the user why little could be reused.
type recipe struct {
	Flags map[string]string
	Nodes []string
}

func newRecipe(c *cohort.Cohort, s study.Settings) recipe {
	r := recipe{map[string]string{}, c.Nodes()}
	for _, o := range study.AllOptions() {
		if study.Step(o.Step) == study.StepScan && !o.Cheap {
			r.Flags[o.FlagName()] = o.Text(s)
		}
	}
	for _, o := range cohort.AllOptions() {
		if o.Group == "cleaning" {
			r.Flags[o.FlagName()] = cmp.Or(o.Text(cohort.Options{Cleaning: c.Cleaning()}), "not given")
		}
	}
	return r
}

// note lists a recipe. It always writes, so that a read-only cache shows before any work.
func (c *cache) note(r recipe) {
	data, _ := json.Marshal(r) // strings never fail
	key := sha256.Sum256(data)
	name := filepath.Join(c.dir, "recipes", fmt.Sprintf("%x", key[:8]))
	if _, listed := readRecipe(name); listed {
		c.append(name, nil)
	} else {
		c.append(name, fmt.Appendf(nil, "\n%s\n", data))
	}
}

// readRecipe takes the first whole line, as several processes may each have added theirs.
func readRecipe(name string) (r recipe, found bool) {
	data, _ := os.ReadFile(name) // then there is less to tell
	for line := range strings.Lines(string(data)) {
		if json.Unmarshal([]byte(line), &r) == nil {
			return r, true
		}
	}
	return recipe{}, false
}

// recipes returns those that are listed.
func (c *cache) recipes() (all []recipe) {
	entries, _ := os.ReadDir(filepath.Join(c.dir, "recipes")) // a new cache has none
	for _, entry := range entries {
		if r, found := readRecipe(filepath.Join(c.dir, "recipes", entry.Name())); found {
			all = append(all, r)
		}
	}
	return all
}

func (c *cache) hasOtherBuilds() bool {
	entries, _ := os.ReadDir(filepath.Dir(c.dir)) // likewise
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return strings.HasPrefix(e.Name(), buildPrefix) && e.Name() != filepath.Base(c.dir)
	})
}

// explain gives the likeliest cause of a scan's missing from a cache, with the remedy.
// It is empty if the cache held nothing.
func (r recipe) explain(others []recipe, otherBuilds bool) string {
	var extra, nearest []string
	alike, otherNodes := false, false
	for _, other := range others {
		if differing := r.differences(other); differing != nil {
			if nearest == nil || len(differing) < len(nearest) {
				nearest = differing
			}
			continue
		}
		if !slices.ContainsFunc(other.Nodes, func(node string) bool { return slices.Contains(r.Nodes, node) }) {
			continue // another study's
		}
		alike, otherNodes = true, otherNodes || !slices.Equal(other.Nodes, r.Nodes)
		for _, node := range other.Nodes {
			if !slices.Contains(r.Nodes, node) && !slices.Contains(extra, node) {
				extra = append(extra, node)
			}
		}
	}
	switch {
	case extra != nil:
		return fmt.Sprintf(
			"Some runs were scanned with %s that this cohort leaves out, as it does any that one run lacks. Give every command --exclude %q, or leave out the runs that lack them.",
			words.Count(len(extra), "node"),
			strings.Join(extra, ","),
		)
	case otherNodes:
		return "Some runs were scanned with fewer nodes than this cohort has, or in another order. Give every command the same --exclude, and every file the same order of nodes."
	case nearest != nil && !alike:
		return "It was filled with other settings: " + strings.Join(nearest, "; ") + ". Give every command the same flags."
	case otherBuilds && !alike:
		return "It was filled by another build of brainstates, or on another kind of processor. Use one program on one kind for every command."
	case alike:
		return "After an interruption that is as it should be. Otherwise check that each run was in some command's paths with its side files, and that all had the same flags, program and kind of processor."
	}
	return ""
}

func (r recipe) differences(other recipe) (all []string) {
	for _, flag := range slices.Sorted(maps.Keys(r.Flags)) {
		if there := other.Flags[flag]; there != r.Flags[flag] {
			all = append(all, fmt.Sprintf("--%s was %s and is now %s", flag, words.Quote(there), words.Quote(r.Flags[flag])))
		}
	}
	return all
}
