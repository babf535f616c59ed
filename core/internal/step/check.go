package step

import (
	"errors"
	"fmt"
	"slices"

	"brainstates/core/cohort"
	"brainstates/core/internal/result"
	"brainstates/core/internal/words"
)

// Checker gathers what is wrong with the settings.
type Checker struct {
	result.Settings
	// Cohort is nil if the settings are checked alone, or there is no run.
	Cohort *cohort.Cohort
	// Strict also asks for what an analysis would leave out with a notice.
	Strict bool
	Errors []*result.SettingError
}

// Fail refuses a setting, with the cause and the remedy.
func (c *Checker) Fail(setting, format string, args ...any) {
	c.Errors = append(c.Errors, &result.SettingError{Setting: setting, Message: fmt.Sprintf(format, args...)})
}

// CheckStep adds what is wrong with one step's settings.
func (c *Checker) CheckStep(s *Step) {
	before := len(c.Errors)
	for _, o := range s.Options {
		if o.Check == nil {
			continue
		}
		if err := o.Check(c.Settings); err != nil {
			c.Fail(o.Name, "%v", err)
		}
	}
	if len(c.Errors) == before && s.Check != nil {
		s.Check(c)
	}
}

// Has reports whether any of those settings has been refused.
func (c *Checker) Has(options []*Option) bool {
	return slices.ContainsFunc(c.Errors, func(err *result.SettingError) bool {
		return slices.ContainsFunc(options, func(o *Option) bool { return o.Name == err.Setting })
	})
}

// Check returns all that stands in the way of analysing the cohort, which may be nil.
func Check(settings result.Settings, c *cohort.Cohort) []*result.SettingError {
	return check(settings, c, true)
}

func check(settings result.Settings, c *cohort.Cohort, strict bool) []*result.SettingError {
	checker := &Checker{Settings: settings, Cohort: c, Strict: strict}
	if c != nil && len(c.Runs()) == 0 {
		checker.Cohort = nil
		checker.Fail("files", "%s", whyNoRuns(c))
	}
	for _, s := range registered {
		checker.CheckStep(s)
	}
	return checker.Errors
}

func whyNoRuns(c *cohort.Cohort) string {
	refused := slices.DeleteFunc(c.Files(), func(file cohort.File) bool { return file.Use != "refused" })
	switch len(refused) {
	case 0:
		return "No time series was found. Give tables or arrays with a row a frame and a column a node, or folders with one file a node."
	case 1:
		return "No run is left, as the only file that could be one was refused. Its notice says why, and what to do."
	}
	return "No run is left, as every file that could be one was refused. Their notices say why, and what to do."
}

// obstacles joins the errors that keep an analysis from running.
func obstacles(settings result.Settings, c *cohort.Cohort) error {
	var errs []error
	for _, err := range check(settings, c, false) {
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// CheckWidth refuses a number of frames that has no two halves, which it calls what.
func CheckWidth(what string, width, least int) error {
	const most = 100_000
	if width < least || width > most {
		return fmt.Errorf("The %s of %s is out of range. Choose an even number from %d to %d.", what, words.Count(width, "frame"), least, most)
	}
	if width%2 != 0 {
		return fmt.Errorf("The %s of %d frames is odd, and must be even to have a half on each side. Choose %d or %d.", what, width, width-1, width+1)
	}
	return nil
}
