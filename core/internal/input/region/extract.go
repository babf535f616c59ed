package region

import (
	"cmp"
	"math"
	"slices"

	"brainstates/core/internal/format/nifti"
	"brainstates/core/internal/notice"
)

const (
	// heldBytes bounds the stored values that are held for eigenvariates. More take several passes.
	heldBytes = 192 << 20
	// mostInEigenvariate bounds one region's voxels times frames.
	mostInEigenvariate = 24_000_000
	// shownVolumes is how many, evenly spread, make the mean image.
	shownVolumes = 8
	// leastSignal is the share of the brain's brightness below which a voxel is taken for background.
	leastSignal = 0.15
)

// Extraction is the series of a set's regions in one image.
type Extraction struct {
	// Values holds frame after frame. They are NaN where a region has no voxel, or a frame is blank.
	Values []float64
	// Voxels counts those of each region that hold numbers, and Coverage is the share of each that
	// lies in the image and has signal there.
	Voxels   []int
	Coverage []float64
	Slices   []Slice
}

// Image is a run of volumes.
type Image struct {
	Grid   Grid
	Frames int
	// Open starts at the first volume.
	Open func() (*nifti.Stream, error)
	// Tell is told the share that is done after each volume, and may stop the work.
	Tell func(share float64) error

	room int // in place of heldBytes
}

type extractor struct {
	Image
	Extraction
	voxels [][]int32 // of each region
	// blank marks the frames in which all regions hold only zeros and NaN, as when a pipeline has censored them.
	blank  []bool
	masked bool
	// bright is each voxel's sum of absolute values, which shows the brain in centred data too.
	bright []float32
	picked []float64
}

// Extract gives each region the mean of its voxels, or their first eigenvariate.
func Extract(image Image, set Set, eigenvariates bool) (Extraction, error) {
	voxels, inside := set.place(&image.Grid)
	e := &extractor{Image: image, voxels: voxels, blank: make([]bool, image.Frames), bright: make([]float32, image.Grid.Voxels())}
	e.Values = make([]float64, image.Frames*len(voxels))
	s, err := image.Open()
	if err != nil {
		return Extraction{}, err
	}
	largest, placed := 0, slices.Clone(voxels)
	for _, own := range voxels {
		largest = max(largest, len(own))
	}
	e.picked = make([]float64, largest)
	switch {
	case largest == 0: // one volume is enough to show why
		e.Frames = 1
		fallthrough
	case !eigenvariates:
		err = e.pass(s, 0, 1, e.average)
	case largest*image.Frames > mostInEigenvariate:
		err = notice.RegionTooLarge()
	default:
		err = e.decompose(s)
	}
	if err != nil {
		return Extraction{}, err
	}
	level := BrainLevel(e.bright)
	for region, own := range placed {
		lit := 0.0
		for _, voxel := range own {
			if e.bright[voxel] > leastSignal*level {
				lit++
			}
		}
		e.Voxels, e.Coverage = append(e.Voxels, len(e.voxels[region])), append(e.Coverage, inside[region]*lit/float64(max(len(own), 1)))
	}
	e.Slices = drawSlices(&image.Grid, e.bright, level, set, e.Coverage)
	return e.Extraction, nil
}

// pass reads all volumes, as that one of so many passes.
func (e *extractor) pass(s *nifti.Stream, pass, passes int, use func(s *nifti.Stream, frame int, volume []byte)) error {
	for frame := range e.Frames {
		volume, err := s.Next()
		if err != nil {
			return err
		}
		if pass == 0 {
			e.survey(s, frame, volume)
		}
		use(s, frame, volume)
		if err := e.Tell((float64(pass) + float64(frame+1)/float64(e.Frames)) / float64(passes)); err != nil {
			return err
		}
	}
	return nil
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func (e *extractor) pick(s *nifti.Stream, volume []byte, region int) []float64 {
	s.Pick(volume, e.voxels[region], e.picked)
	return e.picked[:len(e.voxels[region])]
}

// survey notes a blank frame, and adds to the mean image. Voxels that hold no number in the first
// frame that is not blank lie outside the image's mask, and leave their regions.
func (e *extractor) survey(s *nifti.Stream, frame int, volume []byte) {
	e.blank[frame] = true
	for region := 0; region < len(e.voxels) && e.blank[frame]; region++ {
		e.blank[frame] = !slices.ContainsFunc(e.pick(s, volume, region), func(v float64) bool { return v != 0 && isFinite(v) })
	}
	first := !e.blank[frame] && !e.masked
	for region := 0; region < len(e.voxels) && first; region++ {
		var kept []int32
		for i, v := range e.pick(s, volume, region) {
			if isFinite(v) {
				kept = append(kept, e.voxels[region][i])
			}
		}
		e.voxels[region], e.masked = kept, true
	}
	if first || frame%((e.Frames+shownVolumes-1)/shownVolumes) == 0 {
		s.Each(volume, func(first int, values []float64) {
			for i, v := range values {
				v = math.Abs(v)
				if v < 1e30 {
					e.bright[first+i] += float32(v)
				}
			}
		})
	}
}

func (e *extractor) average(s *nifti.Stream, frame int, volume []byte) {
	for region := range e.voxels {
		sum := 0.0
		for _, v := range e.pick(s, volume, region) {
			sum += v
		}
		if e.blank[frame] {
			sum = math.NaN()
		}
		e.Values[frame*len(e.voxels)+region] = sum / float64(len(e.voxels[region]))
	}
}

// decompose holds the stored values of as many regions as fit, and reads the image again for the rest.
func (e *extractor) decompose(s *nifti.Stream) (err error) {
	ends, size, room := []int{}, 0, cmp.Or(e.room, heldBytes)
	for region, own := range e.voxels {
		need := len(own) * e.Frames * s.Width
		size += need
		if size > room {
			ends, size = append(ends, region), need
		}
	}
	ends = append(ends, len(e.voxels))
	held := make([]byte, 0, min(room, len(slices.Concat(e.voxels...))*e.Frames*s.Width))
	var matrix []float64
	for pass, first := 0, 0; pass < len(ends); pass, first = pass+1, ends[pass] {
		if pass > 0 {
			if s, err = e.Open(); err != nil {
				return err
			}
		}
		held = held[:0]
		if err := e.pass(s, 2*pass, 2*len(ends), func(s *nifti.Stream, frame int, volume []byte) {
			for region := first; region < ends[pass] && !e.blank[frame]; region++ {
				for _, voxel := range e.voxels[region] {
					held = append(held, volume[int(voxel)*s.Width:][:s.Width]...)
				}
			}
		}); err != nil {
			return err
		}
		stride := len(slices.Concat(e.voxels[first:ends[pass]]...)) * s.Width
		for region, offset := first, 0; region < ends[pass]; region++ {
			width := len(e.voxels[region])
			var rows [][]float64
			if matrix == nil {
				matrix = make([]float64, e.Frames*len(e.picked))
			}
			for at := offset; at < len(held) && width > 0; at += stride {
				row := matrix[len(rows)*width:][:width]
				s.Each(held[at:][:width*s.Width], func(first int, values []float64) { copy(row[first:], values) })
				rows = append(rows, row)
			}
			e.store(region, rows)
			offset += width * s.Width
			if err := e.Tell((float64(2*pass+1) + float64(offset)/float64(max(stride, 1))) / float64(2*len(ends))); err != nil {
				return err
			}
		}
	}
	return nil
}

// store gives a region the eigenvariate of the rows, which are its frames that are not blank. A frame
// in which a voxel holds no number is missing, as it is in the mean.
func (e *extractor) store(region int, rows [][]float64) {
	var frames []int
	var whole [][]float64
	for frame, blank := range e.blank {
		e.Values[frame*len(e.voxels)+region] = math.NaN()
		if blank || len(rows) == 0 {
			continue
		}
		if !slices.ContainsFunc(rows[0], func(v float64) bool { return !isFinite(v) }) {
			frames, whole = append(frames, frame), append(whole, rows[0])
		}
		rows = rows[1:]
	}
	if whole == nil {
		return
	}
	for i, v := range eigenvariate(whole) {
		e.Values[frames[i]*len(e.voxels)+region] = v
	}
}

// BrainLevel returns the mean of the values that pass an eighth of the mean of all.
func BrainLevel(bright []float32) float32 {
	above := func(least float64) float64 {
		sum, n := 0.0, 0.0
		for _, v := range bright {
			if float64(v) > least {
				sum, n = sum+float64(v), n+1
			}
		}
		return sum / max(n, 1)
	}
	return float32(above(above(-1) / 8))
}
