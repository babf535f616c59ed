package assemble

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path"
	"slices"

	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/region"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

func find(entries []*entry, file string) *entry {
	if at := slices.IndexFunc(entries, func(e *entry) bool { return e.is(file) }); at >= 0 {
		return entries[at]
	}
	return nil
}

// mostGuessed is the most volumes that are opened in search of an atlas.
const mostGuessed = 12

// openVolume reads the chosen atlas or map, or else looks for an only atlas. It tells the
// survey which tables hold the spheres or the atlas's names.
func (r *reader) openVolume(ctx context.Context, entries []*entry) error {
	var rule *region.PeakRule
	if r.regions.Peaks != "" {
		x := r.regions.extraction()
		rule = &region.PeakRule{Threshold: x.Threshold, Distance: x.Distance, Count: x.Count}
	}
	guessing := r.regions.kinds() == nil
	tried := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool {
		return e.volumes != 1 || (guessing && e.bids.Entities["sub"] != "") || (!guessing && !e.is(r.regions.Atlas) && !e.is(r.regions.Peaks))
	})
	var tasks []sched.Task[imaging.RegionRequest]
	for i := 0; i < len(tried) && len(tried) <= mostGuessed; i++ {
		tasks = append(tasks, request(r, tried[i], func(in source.Request) imaging.RegionRequest { return imaging.RegionRequest{Request: in, Peaks: rule} }))
	}
	if err := sched.Map(ctx, r.options.Pool, r.files.FS, imaging.FindRegions, tasks, func(i int, found imaging.Regions) error {
		if !guessing || (found.Problem == nil && len(found.Labels) > 1 && !found.Speckled) {
			tried[i].regions = &found
		}
		return nil
	}); err != nil {
		return err
	}
	if atlases := slices.DeleteFunc(tried, func(e *entry) bool { return e.regions == nil }); guessing && len(atlases) == 1 {
		r.regions.Atlas = atlases[0].path
	} else if guessing {
		r.manyAtlases = len(atlases) > 1
	}
	if e := find(entries, r.regions.Spheres); e != nil {
		e.ref.Choices.Kind = timeseries.KindSpheres
	}
	if r.regions.Atlas != "" {
		var all []string
		for _, e := range entries {
			all = append(all, e.path)
		}
		named := cmp.Or(r.regions.Names, r.options.Named.Nodes)
		like, sharesWords := tableNamedLike(r.regions.Atlas, all)
		r.namer = find(entries, cmp.Or(named, like))
		if r.namer != nil {
			r.namer.ref.Choices.Kind, r.sureOfNamer = timeseries.KindLabels, named != "" || sharesWords
		}
	}
	return nil
}

// findRegions returns what is to be extracted from every image, or nil with a notice.
func (r *reader) findRegions(ctx context.Context, entries []*entry) (*imaging.ExtractRequest, error) {
	placers := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.found.Places == nil || e.found.Places.Coordinates == nil })
	if r.regions.kinds() == nil && len(placers) == 1 && !r.manyAtlases && slices.ContainsFunc(entries, (*entry).isImageRun) {
		r.regions.Spheres = placers[0].path
	}
	if r.regions.kinds() == nil {
		return nil, nil
	}
	x, file := r.regions.extraction(), cmp.Or(r.regions.Atlas, r.regions.Spheres, r.regions.Peaks)
	plan, e := &imaging.ExtractRequest{Eigenvariates: x.Summary == summaryEigenvariate}, find(entries, file)
	var centres []region.Point
	var err error
	switch {
	case r.regions.Paper:
		plan.Names, centres = region.Paper()
	case e == nil:
		r.notices.add(path.Base(file), notice.RegionsNotAmongFiles())
	case r.regions.Spheres != "":
		plan.Names, centres = r.spheresOf(e)
	case e.regions == nil:
		e.found = &source.Finding{Problem: notice.RegionsNotAnImage()}
	case e.regions.Problem != nil:
		e.found = &source.Finding{Problem: e.regions.Problem}
	default:
		centres, e.use, e.inputs[0].SHA256 = e.regions.Centres, x.Regions, e.regions.Checksum
		r.notices.addAll(e.name, e.regions.Remarks)
		if r.regions.Peaks != "" {
			plan.Names = r.namePeaks(e, x)
		} else {
			atlas := request(r, e, asIs).Input
			atlas.Version = e.regions.Checksum
			plan.Atlas = &atlas
			plan.Names, err = r.nameAtlas(ctx, e, entries)
		}
	}
	if centres == nil || err != nil {
		return nil, err
	}
	if guessed := r.options.Regions.kinds() == nil; guessed && plan.Atlas != nil {
		r.notices.add(e.name, notice.TakenForAtlas())
	} else if guessed {
		r.notices.add(e.name, notice.TakenForSpheres(x.Radius))
	}
	if plan.Atlas == nil {
		plan.Spheres = region.Spheres{At: centres, Radius: x.Radius}
		r.remarkOnOverlap(plan)
	}
	r.images.Extraction, r.images.Names, r.images.Centres = &x, plan.Names, centres
	return plan, nil
}

func (r *reader) spheresOf(e *entry) (names []string, centres []region.Point) {
	places, problem := e.found.Places, e.found.Problem
	if places == nil || places.Coordinates == nil || places.Len() > region.MostRegions {
		if problem == nil || problem.Skips() {
			e.found = &source.Finding{Problem: notice.PlacesNoSpheres()}
		}
		return nil, nil
	}
	e.use = "spheres"
	if places.Peaks {
		r.notices.add(e.name, notice.PeaksOfTheseData())
	}
	if places.Radii {
		r.notices.add(e.name, notice.RadiiNotUsed(r.regions.extraction().Radius))
	}
	return uniqueNames(places.Names, len(places.Coordinates), func(i int) string { return fmt.Sprint("sphere ", i+1) }), places.Coordinates
}

// uniqueNames returns so many names. Runs are matched by them, so one that is lacking or repeats takes its stand-in too.
func uniqueNames(given []string, count int, standIn func(int) string) []string {
	names, times := make([]string, count), map[string]int{}
	for _, name := range given {
		times[name]++
	}
	copy(names, given)
	for i, name := range names {
		if name == "" || name == "-" {
			names[i] = standIn(i)
		} else if times[name] > 1 {
			names[i] = name + " (" + standIn(i) + ")"
		}
	}
	return names
}

func (r *reader) namePeaks(e *entry, x Extraction) (names []string) {
	for i, at := range e.regions.Centres {
		names = append(names, fmt.Sprintf("peak %d (%d %d %d)", i+1, int(math.Round(at[0])), int(math.Round(at[1])), int(math.Round(at[2]))))
	}
	r.notices.add(e.name, notice.PeaksOfTheseData())
	r.notices.add(e.name, notice.PeaksFound(len(names), x.Threshold, x.Distance, x.Count))
	return names
}

func (r *reader) remarkOnOverlap(plan *imaging.ExtractRequest) {
	if pairs := plan.Spheres.Overlapping(); pairs != nil {
		r.notices.add("", notice.SpheresOverlap(len(pairs), plan.Names[pairs[0][0]], plan.Names[pairs[0][1]]))
	}
}
