package assemble

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"brainstates/core/internal/anatomy"
	"brainstates/core/internal/format"
	"brainstates/core/internal/input/imaging"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// shippedAtlas is an order of regions whose centres are built in.
type shippedAtlas struct {
	name  string
	title notice.Phrase
	// index is that of its atlas in the template, of whose regions it has the first count.
	index, count int
}

var shippedAtlases = []shippedAtlas{
	{"aal116", "AAL", 0, 116}, {"aal90", "AAL without the cerebellum", 0, 90}, {"harvard-oxford96", "Harvard-Oxford’s cortex, with left and right in turn", 1, 96},
}

func (a shippedAtlas) regions() []anatomy.Region {
	return anatomy.Load().Atlases[a.index].Regions[:a.count]
}

// position gives coordinates to nodes that no table has placed. model is the run that the others were matched to.
func (r *reader) position(ctx context.Context, entries []*entry, model *source.Run) error {
	c := r.cohort
	if model == nil || len(c.Nodes) == 0 {
		return nil
	}
	if at := slices.IndexFunc(shippedAtlases, func(a shippedAtlas) bool { return a.name == r.options.Positions }); at >= 0 {
		r.positionAs(shippedAtlases[at], model)
		return nil
	}
	if c.Coordinates != nil || r.imaging {
		return nil
	}
	if err := r.positionByImage(ctx, entries, model); err != nil || c.Coordinates != nil {
		return err
	}
	if c.Coordinates = recognised(c.Nodes); c.Coordinates != nil {
		r.notices.add("", notice.PlacedByNames())
		return nil
	}
	at := slices.IndexFunc(shippedAtlases, func(a shippedAtlas) bool { return a.count == model.Summary.Nodes })
	if at >= 0 && timeseries.Unnamed(model.Summary.Names) {
		c.LikelyAtlas = shippedAtlases[at].name
		r.notices.add("", notice.LikelyAtlas(model.Summary.Nodes, shippedAtlases[at].title, notice.Phrase(c.LikelyAtlas)))
	}
	return nil
}

// positionAs takes the runs' columns for the regions of the atlas that the user has chosen.
func (r *reader) positionAs(atlas shippedAtlas, model *source.Run) {
	if model.Summary.Nodes != atlas.count {
		r.notices.add("", notice.AtlasOfOtherCount(atlas.title, atlas.count, model.Summary.Nodes))
		return
	}
	c, unnamed := r.cohort, timeseries.Unnamed(model.Summary.Names)
	c.Coordinates = nil
	for node, region := range pick(atlas.regions(), model.Stored.Columns) {
		c.Coordinates = append(c.Coordinates, region.Centre)
		if unnamed && c.Nodes[node] == timeseries.Name(model.Summary.Names, model.Stored.Columns[node]) {
			c.Nodes[node] = region.Name
		}
	}
	r.notices.add("", notice.PlacedAsChosen(atlas.title))
}

// positionByImage takes the centres of the only image of labels that fits the runs' columns.
func (r *reader) positionByImage(ctx context.Context, entries []*entry, model *source.Run) error {
	images := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool {
		return !format.IsImage(e.path) || e.bids.Entities["sub"] != "" || e.hidesFiles || e.halfPair
	})
	var tasks []sched.Task[imaging.RegionRequest]
	for i := 0; i < len(images) && len(images) <= mostGuessed; i++ {
		tasks = append(tasks, request(r, images[i], func(in source.Request) imaging.RegionRequest { return imaging.RegionRequest{Request: in} }))
	}
	fits := map[*entry][][3]float64{}
	err := sched.Map(ctx, r.options.Pool, r.files.FS, imaging.FindRegions, tasks, func(i int, found imaging.Regions) error {
		if rows := rowsAmongLabels(model.Summary, found.Labels); found.Problem == nil && !found.Speckled && rows != nil {
			fits[images[i]], images[i].regions = pick(found.Centres, pick(rows, model.Stored.Columns)), &found
		}
		return nil
	})
	for e, centres := range fits {
		if len(fits) == 1 && r.setCoordinates(e.name, centres) {
			e.use, e.inputs[0].SHA256 = "coordinates", e.regions.Checksum
			r.notices.remove(e.name, notice.ImageBesideSeries())
			r.notices.add(e.name, notice.PlacedByImage())
		}
	}
	return err
}

// rowsAmongLabels returns the label that each of a run's columns stands for: by the number in its name, or else in order.
func rowsAmongLabels(run *timeseries.Summary, labels []int) []int {
	var numbers []string
	for _, label := range labels {
		numbers = append(numbers, strconv.Itoa(label))
	}
	if rows := rowsByName(labelNumbers(run.Names), numbers); rows != nil && !timeseries.MatchByPlace(run.Names, run.Names) {
		return rows
	}
	if len(labels) != run.Nodes {
		return nil
	}
	return span(0, run.Nodes)
}

var (
	sideOfName  = regexp.MustCompile(`^(left|right|l|r)[ _.-]+|[ _.-]+(left|right|l|r)$`)
	notInAName  = regexp.MustCompile(`\(.*\)|[^a-z0-9]`)
	atlasPrefix = regexp.MustCompile(`^(aal|atlas)[._]`)
)

// regionKey is what the spellings of one region share: Left Frontal Pole and FrontalPole_L have the same.
func regionKey(name string) string {
	name = atlasPrefix.ReplaceAllString(strings.ToLower(name), "")
	side := strings.TrimLeft(sideOfName.FindString(name), " _.-")
	return side[:min(len(side), 1)] + ":" + strings.ReplaceAll(notInAName.ReplaceAllString(sideOfName.ReplaceAllString(name, ""), ""), "cerebellum", "cerebelum")
}

// recognised returns the centres of the nodes, if all are named as regions of the built-in atlases, or by AAL's codes.
func recognised(nodes []string) (coordinates [][3]float64) {
	centres := map[string][3]float64{}
	for _, atlas := range anatomy.Load().Atlases {
		for _, region := range atlas.Regions {
			centres[regionKey(region.Name)] = region.Centre
			if region.Code != "" {
				centres[regionKey(region.Code)] = region.Centre
			}
		}
	}
	for _, name := range labelNumbers(nodes) {
		centre, known := centres[regionKey(name)]
		if !known {
			return nil
		}
		coordinates = append(coordinates, centre)
	}
	return coordinates
}

func atlasNames() (names []string) {
	for _, atlas := range shippedAtlases {
		names = append(names, atlas.name)
	}
	return names
}
