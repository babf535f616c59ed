package page

import (
	"maps"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// regionFiles maps what the field "regions" begins with to the path that follows its colon.
func regionFiles(r *cohort.Regions) map[string]*string {
	return map[string]*string{"atlas": &r.Atlas, "spheres": &r.Spheres, "peaks": &r.Peaks}
}

func (f form) showRegions(r cohort.Regions) {
	showOptions(f, imageFields, cohort.Options{Regions: r})
	f["regions"], f["region_names"] = "", r.Names
	if r.Paper {
		f["regions"] = "paper"
	}
	for kind, file := range regionFiles(&r) {
		if *file != "" {
			f["regions"] = kind + ":" + *file
		}
	}
}

// regionKind is "atlas", "spheres", "peaks", "paper", or empty if it is left to the files.
func (f form) regionKind() string {
	kind, _, _ := strings.Cut(f["regions"], ":")
	return kind
}

// imageFieldsFor returns the fields that bear on a kind of regions. An atlas has no radius.
func imageFieldsFor(kind string) []*cohort.Option[cohort.Options] {
	return slices.DeleteFunc(slices.Clone(imageFields), func(o *cohort.Option[cohort.Options]) bool { return kind == "atlas" && o.Name == "radius" })
}

// regions returns those that are typed in. Fields that are out of sight do not count.
func (f form) regions() (r cohort.Regions, errs []*study.SettingError) {
	kind, file, _ := strings.Cut(f["regions"], ":")
	var typed cohort.Options
	errs = readOptions(f, imageFieldsFor(kind), &typed)
	r = typed.Regions
	r.Paper = kind == "paper"
	if place := regionFiles(&r)[kind]; place != nil {
		*place = file
	}
	if kind == "atlas" || kind == "" {
		r.Names = f["region_names"]
	}
	if err := (cohort.Options{Regions: r}).Check(); errs == nil && err != nil {
		errs = append(errs, &study.SettingError{Setting: "regions", Message: err.Error()})
	}
	return r, errs
}

// unextracted returns what stands between the regions that are typed in and the cohort.
func (s *state) unextracted() []*study.SettingError {
	typed, errs := s.form.regions()
	if errs == nil && typed == s.options.Regions {
		return nil
	}
	return append(errs, &study.SettingError{Setting: "files", Message: "The regions have changed. Press Extract first."})
}

func (a *App) extract() {
	if typed, errs := a.form.regions(); errs == nil && a.cohort != nil {
		a.options.Regions = typed
		a.read(a.files, nil)
	}
}

// worthKeeping returns the files without the images that the cohort does not depend on, which may be
// large and show a face. Where no image was opened their names stay, so that the notices do too.
func worthKeeping(files filemap.FS, read *cohort.Cohort) filemap.FS {
	images, kept := read.Images(), maps.Clone(files)
	if images == nil {
		return files
	}
	changed := false
	for _, name := range images.Unused {
		if file := files[name]; file.Content == nil || file.Size() == 0 {
			continue
		}
		delete(kept, name)
		if images.Runs == 0 {
			kept[name] = filemap.File{Content: strings.NewReader(""), Version: files[name].Version + "-name"}
		}
		changed = true
	}
	if !changed {
		return files
	}
	return kept
}
