package clean

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

func (s Steps) filters() bool { return s.HighPass != 0 || s.LowPass != 0 }

// check refuses a filter that cannot exist.
func (s Steps) check() error {
	if !s.filters() {
		return nil
	}
	if !(s.TR > 0) || math.IsInf(s.TR, 0) {
		return errors.New("A filter needs the repetition time (TR), which is not known. Give the TR in seconds, or turn the filter off.")
	}
	for _, cut := range []struct {
		name string
		hz   float64
	}{{"high-pass", s.HighPass}, {"low-pass", s.LowPass}} {
		if !(cut.hz >= 0) {
			return fmt.Errorf("The %s cut-off is %g, which is not a frequency. Give it in Hz, above 0, or turn that filter off.", cut.name, cut.hz)
		}
		if nyquist := 0.5 / s.TR; cut.hz >= nyquist {
			return fmt.Errorf(
				"The %s cut-off is %g Hz, but a TR of %g s records only frequencies below %.4g Hz (the Nyquist frequency). Choose a lower cut-off, in Hz and not in seconds, or correct the TR.",
				cut.name,
				cut.hz,
				s.TR,
				nyquist,
			)
		}
	}
	if s.LowPass != 0 && s.HighPass >= s.LowPass {
		return fmt.Errorf(
			"The high-pass cut-off (%g Hz) is not below the low-pass cut-off (%g Hz), so nothing would pass. Make the high-pass cut-off the lower one, as in 0.01 and 0.1 Hz.",
			s.HighPass,
			s.LowPass,
		)
	}
	return nil
}

// checkFreedom refuses steps that leave too little of a run, given the number of
// kept frames and of independent confounds. The filter counts: confounds that
// are filtered to a narrow band can explain all of it, however long the run.
func (s Steps) checkFreedom(frames, confounds int) error {
	share := 1.0
	if s.LowPass != 0 {
		share = 2 * s.TR * s.LowPass
	}
	if s.HighPass != 0 {
		share -= 2 * s.TR * s.HighPass
	}
	left := int(math.Round(share*float64(frames))) - confounds - 1
	if s.Detrend {
		left--
	}
	if left >= minFreedom {
		return nil
	}
	var causes, remedies []string
	if s.filters() {
		causes, remedies = append(causes, "the filter"), append(remedies, "widen the filter's band")
	}
	if confounds > 0 {
		causes, remedies = append(causes, count(confounds, "confound")), append(remedies, "use fewer confounds")
	}
	after := ""
	if causes != nil {
		after = " after " + strings.Join(causes, " and ")
	}
	remedy := strings.Join(append(remedies, "keep more frames"), ", ")
	return fmt.Errorf("Too little of the run would be left: with %s it has about %s of freedom%s, and at least %d are needed. %s, or leave this run out.",
		count(frames, "kept frame"), count(max(left, 0), "degree"), after, minFreedom, strings.ToUpper(remedy[:1])+remedy[1:])
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
