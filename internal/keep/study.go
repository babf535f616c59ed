// Package keep stores a study, with its files, settings, result and finished tasks: in a
// browser, where it survives a kill at any moment, and as one file.
//
// Both forms have a manifest, study.json, which names everything else. docs/keeping.md
// describes them.
package keep

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// format is the version of the stored form. It rises with that of result.json too, so
// that an older release leaves such a study alone.
const format = 1

const manifestName, resultName = "study.json", "result.json"

// Study is all that a page needs to go on where it was. Its maps are never changed.
type Study struct {
	Name string
	Setup
	Files filemap.FS
	// Result is nil if there is none. ResultBuild tells the build that made it.
	Result      *study.Result
	ResultBuild string
	Tasks       *Tasks
}

// Setup is what the user has chosen.
type Setup struct {
	Reading Reading `json:"reading"`
	// TR is the one that was typed, or 0.
	TR       float64        `json:"tr,omitempty"`
	Settings study.Settings `json:"settings"`
	Sparsity float64        `json:"sparsity,omitempty"`
	// Running says that an analysis was under way.
	Running bool `json:"running,omitempty"`
	Example bool `json:"example,omitempty"`
}

// Reading is the part of [cohort.Options] that a page can set.
type Reading struct {
	Choices      cohort.Choices            `json:"choices,omitzero"`
	For          map[string]cohort.Choices `json:"for,omitempty"`
	Select       map[string]string         `json:"select,omitempty"`
	Exclude      []string                  `json:"exclude,omitempty"`
	KeepNuisance bool                      `json:"keep_nuisance,omitempty"`
	TR           float64                   `json:"tr,omitempty"`
	Cleaning     cohort.Cleaning           `json:"cleaning,omitzero"`
	Regions      cohort.Regions            `json:"regions,omitzero"`
	Positions    string                    `json:"positions,omitempty"`
}

// ReadingOf returns the part of the options that is kept.
func ReadingOf(o cohort.Options) Reading {
	return Reading{o.Choices, o.For, o.Select, o.Exclude, o.KeepNuisance, o.TR, o.Cleaning, o.Regions, o.Positions}
}

// Options undoes [ReadingOf].
func (r Reading) Options() cohort.Options {
	return cohort.Options{
		Choices:      r.Choices,
		For:          r.For,
		Select:       r.Select,
		Exclude:      r.Exclude,
		KeepNuisance: r.KeepNuisance,
		TR:           r.TR,
		Cleaning:     r.Cleaning,
		Regions:      r.Regions,
		Positions:    r.Positions,
	}
}

type manifest struct {
	Format  int    `json:"format"`
	Release string `json:"release"`
	Name    string `json:"name"`
	// Saved is the local date and time. A study file has none.
	Saved string `json:"saved,omitempty"`
	Setup
	Files       []entry `json:"files"`
	Result      *entry  `json:"result,omitempty"`
	ResultBuild string  `json:"result_build,omitempty"`
	Tasks       taskSet `json:"tasks"`
}

// entry is a stored file.
type entry struct {
	Path    string `json:"path"`
	Version string `json:"version"`
	Size    int64  `json:"size"`
	CRC     uint32 `json:"crc32"`
}

// errNewer marks a study that this release must leave alone.
var errNewer = errors.New("a newer release of brainstates")

func damaged(what string, err error) error {
	return fmt.Errorf("It is damaged (%s: %w). Use another copy, or add the original files again.", what, err)
}

func parseManifest(data []byte) (m manifest, err error) {
	if bytes.Count(data, []byte(",")) > mostManifestValues {
		return m, tooLarge("its list of files has over %d million values", mostManifestValues/1_000_000)
	}
	var head struct {
		Format int
		Name   any
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return m, damaged(manifestName, err)
	}
	m.Name, _ = head.Name.(string)
	if head.Format > format {
		return m, fmt.Errorf("It has format %d, from %w than this one (%s), and is left as it is. Open it with that release.", head.Format, errNewer, study.Version)
	}
	m.Settings = study.Defaults() // for those that its release did not have
	if err = json.Unmarshal(data, &m); err == nil && m.Format != format {
		err = errors.New("it has no format")
	}
	if err != nil {
		return m, damaged(manifestName, err)
	}
	return m, nil
}

// Host is where a study is opened.
type Host interface {
	Memory
	// Build tells this program from any that might compute a task differently.
	Build() string
}

// describe returns the study's manifest. store writes a file, and returns its checksum.
// known is a result that is stored already.
func (s Study) describe(known *entry, memory Memory, store func(entry, io.Reader) (uint32, error)) (m manifest, err error) {
	m = manifest{Format: format, Release: study.Version, Name: s.Name, Setup: s.Setup, Result: known, ResultBuild: s.ResultBuild, Tasks: s.Tasks.set}
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		file := s.Files[name]
		e := entry{Path: name, Version: file.Version, Size: keptSize(name, file)}
		if e.CRC, err = store(e, io.NewSectionReader(file, 0, e.Size)); err != nil {
			return m, err
		}
		m.Files = append(m.Files, e)
	}
	if s.Result != nil && known == nil {
		holder := NewHolder(memory)
		if err := s.Result.WriteJSON(holder); err != nil {
			return m, err
		}
		text := holder.Content()
		m.Result = &entry{Version: filemap.NewID(), Size: text.Size()}
		m.Result.CRC, err = store(*m.Result, io.NewSectionReader(text, 0, text.Size()))
	}
	return m, err
}

// keptSize is 0 for a file that is never opened, such as a picture. Its name is kept, so
// that the cohort's notices stay the same.
func keptSize(name string, file filemap.File) int64 {
	if !cohort.MayRead(name) {
		return 0
	}
	return file.Size()
}

// Size returns the bytes of the files that are stored.
func (s Study) Size() (size int64) {
	for name, file := range s.Files {
		size += keptSize(name, file)
	}
	return size
}

// load undoes describe, and checks every file. Its tasks are still empty.
func (m manifest) load(ctx context.Context, host Host, progress func(done, total int), copyTo func(io.Writer, entry) error) (s Study, err error) {
	fetch := func(e entry, name string) (filemap.File, error) {
		holder, sum := NewHolder(host), crc32.NewIEEE()
		err := copyTo(io.MultiWriter(holder, sum), e)
		content := holder.Content()
		if err == nil && (content.Size() != e.Size || sum.Sum32() != e.CRC) {
			err = errors.New("its bytes have changed")
		}
		if err != nil {
			return filemap.File{}, damaged(name, err)
		}
		return filemap.File{Content: content, Version: e.Version}, ctx.Err()
	}
	s = Study{Name: m.Name, Setup: m.Setup, Files: filemap.FS{}, ResultBuild: m.ResultBuild, Tasks: NewTasks(host.Build())}
	if m.Tasks.Build == host.Build() {
		s.Tasks.set = m.Tasks
	}
	for i, e := range m.Files {
		if !fs.ValidPath(e.Path) || strings.Contains(e.Version, "/") {
			return s, damaged(manifestName, fmt.Errorf("it names the file %q", e.Path))
		}
		if s.Files[e.Path], err = fetch(e, e.Path); err != nil {
			return s, err
		}
		progress(i+1, len(m.Files))
	}
	if m.Result != nil {
		file, err := fetch(*m.Result, resultName)
		if err != nil {
			return s, err
		}
		s.Result, err = study.Open(ctx, filemap.FS{resultName: file}, resultName)
		return s, err
	}
	return s, nil
}
