package assemble

import (
	"cmp"
	"context"
	"path"
	"regexp"
	"slices"

	"brainstates/core/internal/format"
	"brainstates/core/internal/input/sidefile"
	"brainstates/core/internal/input/source"
	"brainstates/core/internal/input/timeseries"
	"brainstates/core/internal/notice"
	"brainstates/core/internal/sched"
)

// File tells what became of one of the files that were given.
type File struct {
	// Path is its key for [Options.For], or empty if there is nothing to choose.
	Path string `json:"-"`
	Name string `json:"name"`
	// Use is in words, such as "time series", "events", "refused" or "skipped".
	Use string `json:"use"`
	// Runs names those that it gives confounds, outliers, events or a TR.
	Runs []string `json:"runs,omitempty"`
	// Variables are the values for [Choices.Variable], and Cube says that [Choices.Axes] applies.
	Variables []string `json:"variables,omitempty"`
	Cube      bool     `json:"cube,omitempty"`
}

// The uses of a file that are no side file's.
const useSeries, useRefused, useSkipped = "time series", "refused", "skipped"

// sorted is the entries by what they are.
type sorted struct{ runs, events, places, confounds, outliers, sidecars, truths, participants []*entry }

func (r *reader) refuse(e *entry, why *notice.Remark) {
	e.use = useRefused
	r.notices.add(e.name, why)
}

// assemble makes the cohort of surveyed entries, which are in the order of their names.
func (r *reader) assemble(ctx context.Context, entries []*entry) error {
	c, all := r.cohort, r.sort(entries)
	r.time(all.runs, all.sidecars)
	r.censor(all)
	if r.headersOnly {
		r.assembleHeaders(entries, all)
		return nil
	}
	runs, model := r.matchNodes(accepted(all.runs))
	// Only the runs that can be cleaned have a say in the cohort's events, unless the cleaning needs those.
	events, ofTask := r.overrule(all.events, r.options.Named.Events), slices.Contains(r.options.Cleaning.Regress, sidefile.Task)
	if ofTask {
		r.shareEvents(events, runs)
		r.attachTask(runs)
	}
	if err := r.tryCleaning(ctx, accepted(runs)); err != nil {
		return err
	}
	runs = accepted(runs)
	for _, e := range runs {
		c.Runs = append(c.Runs, e.run)
	}
	sched.Yield()
	r.remarkOnRuns(runs)
	if !ofTask {
		r.shareEvents(events, runs)
	}
	r.matchTruth(all.truths, runs, model)
	r.placeNodes(r.overrule(all.places, r.options.Named.Nodes), model)
	if err := r.position(ctx, entries, model); err != nil {
		return err
	}
	r.matchParticipants(all.participants, runs)
	r.account(entries)
	r.listImages(entries)
	c.Notices = r.notices.list()
	return nil
}

var giftName = regexp.MustCompile(`_sub(\d+)_timecourses_ica_s(\d+)_`)

func accepted(runs []*entry) []*entry {
	return slices.DeleteFunc(slices.Clone(runs), func(e *entry) bool { return e.use == useRefused })
}

func (r *reader) sort(entries []*entry) (all sorted) {
	series, timed, stems := 0, map[string]bool{}, map[string]bool{}
	for _, e := range entries {
		if e.found.Run != nil {
			series++
			stems[e.bids.Stem] = true
		}
		timed[path.Dir(e.path)] = timed[path.Dir(e.path)] || e.found.Timing
	}
	for _, e := range entries {
		switch found := e.found; {
		case e.use != "", found.Labels != nil, e.isImageRun() && found.Run == nil && found.Problem == nil: // it has its notices
		case found.Places != nil && r.images.Placements != nil:
			r.notices.add(e.name, notice.PlacesBesideRegions())
		case found.Single && (series > 1 || found.Run == nil):
			r.notices.add(e.name, notice.SingleSeries())
		case found.Run != nil:
			e.use, e.run = useSeries, &source.Run{
				Files:   r.files,
				Summary: found.Run,
				Stored:  source.Stored{Ref: e.ref, Name: e.name, Digest: found.Run.Digest, Fingerprint: found.Run.Fingerprint},
			}
			if e.isImageRun() {
				e.run.Stored.Ref, e.run.Image = e.series, e.ref.Files[0]
			}
			if subject := e.bids.Entities["sub"]; subject != "" {
				e.run.Subject = "sub-" + subject
			}
			e.run.Session, all.runs = e.bids.Entities["ses"], append(all.runs, e)
			if e.whole != nil && found.Session != "" { // the file is one subject's
				e.run.Subject, e.run.Session = cmp.Or(e.run.Subject, e.bids.NumberedSubject()), found.Session
			} else if gift := giftName.FindStringSubmatch(e.kinship().stem); gift != nil && e.run.Subject == "" {
				e.run.Subject, e.run.Session = "sub-"+gift[1], gift[2]
			}
		case found.Participants != nil:
			all.participants = append(all.participants, e)
		case found.Events != nil:
			all.events = append(all.events, e)
		case found.Places != nil:
			all.places = append(all.places, e)
		case found.Confounds != nil:
			all.confounds = append(all.confounds, e)
		case found.Outliers != nil:
			all.outliers = append(all.outliers, e)
		case found.Sidecar != nil && path.Ext(e.path) == ".json" && found.Sidecar.Masks == nil && !e.bids.MayBeFunctional() && !stems[e.bids.Stem]:
			r.notices.add(e.name, notice.OtherSidecar())
		case found.Sidecar != nil:
			all.sidecars = append(all.sidecars, e)
		case found.Truth != nil:
			all.truths = append(all.truths, e)
		case found.Result:
			r.cohort.Results = append(r.cohort.Results, e.ref.Files[0])
		case found.Shared == "protocol":
			r.cohort.Protocols = append(r.cohort.Protocols, e.ref.Files[0])
		case found.Shared != "":
			r.cohort.Summaries = append(r.cohort.Summaries, e.ref.Files[0])
		case found.Problem == nil:
			r.refuse(e, notice.ZipUnderOtherName())
		case found.Problem.Topic() == notice.Emptiness && timed[path.Dir(e.path)]:
			r.notices.add(e.name, notice.EmptyTiming())
		case found.Problem.Skips():
			r.notices.add(e.name, found.Problem)
		default:
			e.use = useRefused
			r.notices.add(e.name, found.Problem)
		}
		r.notices.addAll(e.name, e.found.Remarks)
	}
	return all
}

// account lists what became of each file, and the checksums of those that were used.
func (r *reader) account(entries []*entry) {
	c := r.cohort
	for _, e := range entries {
		if e.use != "" && e.use != useRefused {
			c.Inputs = append(c.Inputs, e.inputs...)
		}
		file, found := File{Name: e.name, Use: e.use, Runs: e.serves}, e.found
		if e.whole != nil {
			found, file.Name = e.whole, e.inputs[0].Name
			if e.ref.Part > 0 {
				continue
			}
		}
		if file.Use == "" {
			file.Use = cmp.Or(found.Shared, useSkipped)
		}
		if len(e.ref.Files) == 1 && (found.Problem == nil || !found.Problem.Skips() || found.Variables != nil || e.isStray) && !found.Result && found.Shared == "" && found.Sidecar == nil && found.Truth == nil &&
			!format.IsImage(e.path) {
			file.Path = e.path
		}
		file.Variables, file.Cube = found.Variables, found.Cube
		c.Files = append(c.Files, file)
	}
	c.Inputs = slices.Compact(c.Inputs) // the runs of one file share it
}

func (r *reader) remarkOnRuns(runs []*entry) {
	if len(runs) == 0 {
		return
	}
	longest := slices.MaxFunc(runs, func(a, b *entry) int { return a.run.Summary.Frames - b.run.Summary.Frames })
	for _, e := range runs {
		summary := e.run.Summary
		r.notices.addAll(e.name, summary.Remarks)
		r.remarkOnLayout(e)
		if len(summary.Names) > 0 && timeseries.IsBackground(summary.Names[0]) && slices.Contains(e.run.Stored.Columns, 0) {
			r.notices.add(e.name, notice.BackgroundColumn(summary.Names[0]))
		}
		if summary.Frames < longest.run.Summary.Frames {
			r.notices.add(e.name, notice.ShorterRun(longest.run.Summary.Frames, longest.name))
		}
	}
	r.remarkOnLikeness(runs)
}
