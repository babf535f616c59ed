package page

import (
	"maps"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/study"
	"brainstates/internal/filemap"
)

// regionNumbers maps the names of fields that may be left empty to their places.
func regionNumbers(r *cohort.Regions) map[string]any {
	return map[string]any{"radius": &r.Radius, "peak_threshold": &r.Threshold, "peak_distance": &r.Distance, "peak_count": &r.Count}
}

// regionFiles maps what the field "regions" begins with to the path that follows its colon.
func regionFiles(r *cohort.Regions) map[string]*string {
	return map[string]*string{"atlas": &r.Atlas, "spheres": &r.Spheres, "peaks": &r.Peaks}
}

func (f form) showRegions(r cohort.Regions) {
	f.fillOrEmpty(regionNumbers(&r))
	f["regions"], f["summary"], f["region_names"] = map[bool]string{true: "paper"}[r.Paper], r.Summary, r.Names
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

// regions returns those that are typed in. Fields that are out of sight do not count.
func (f form) regions() (r cohort.Regions, errs []*study.SettingError) {
	kind, file, _ := strings.Cut(f["regions"], ":")
	r = cohort.Regions{Paper: kind == "paper", Summary: f["summary"]}
	if place := regionFiles(&r)[kind]; place != nil {
		*place = file
	}
	if kind == "atlas" || kind == "" {
		r.Names = f["region_names"]
	}
	fields := regionNumbers(&r)
	maps.DeleteFunc(fields, func(name string, _ any) bool {
		return strings.TrimSpace(f[name]) == "" || kind == "atlas" || (kind != "peaks" && name != "radius")
	})
	errs = f.read(fields)
	shown := form{}
	shown.fillOrEmpty(fields)
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if errs == nil && shown[name] == "" {
			errs = append(errs, &study.SettingError{Setting: name, Message: "It cannot be 0. Type another number, or none."})
		}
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
		if delete(kept, name); images.Runs == 0 {
			kept[name] = filemap.File{Content: strings.NewReader(""), Version: files[name].Version + "-name"}
		}
		changed = true
	}
	if !changed {
		return files
	}
	return kept
}
