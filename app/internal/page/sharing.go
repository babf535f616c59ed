package page

import (
	"context"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"brainstates/core/cohort"
	"brainstates/core/report"
	"brainstates/core/sites"
	"brainstates/core/study"
	"brainstates/internal/filemap"
	"brainstates/internal/words"
)

// sharing is the page's part in a study of several sites.
type sharing struct {
	// protocol is the one among the files. refusals say why others cannot be used.
	protocol *sites.Protocol
	refusals []string
	// combined is of the summaries among the files, if there is no run.
	combined *sites.Combined

	// preparing is set while a file is made. outgoing is that file, until it is put aside.
	preparing *progress
	outgoing  *sites.Outgoing
	// drafting says that a protocol has been asked for, so its form stays open.
	drafting bool
	// refused says why the last file was not made.
	refused string
}

// planFields are the parts of a protocol that have declared fields.
var planFields = fieldsAmong(sites.AllOptions())

// readShared reads the files. If a protocol among them asks for a cleaning or for both sessions, it reads them again so.
// A filter is then made for the TR that is typed in, if any is.
func readShared(ctx context.Context, files filemap.FS, options cohort.Options, tr float64) (read *cohort.Cohort, _ cohort.Options, found sharing, err error) {
	paths := slices.Collect(maps.Keys(files))
	if read, err = cohort.Read(ctx, files, paths, options); err != nil {
		return nil, options, found, err
	}
	if summaries := read.Summaries(); summaries != nil && len(read.Runs()) == 0 {
		var refusals []error
		found.combined, refusals = sites.Combine(files, slices.Concat(read.Protocols(), summaries))
		found.refuse(refusals...)
		return read, options, found, nil
	}
	if found.openProtocol(files, read.Protocols()); found.protocol == nil {
		return read, options, found, nil
	}
	followed, err := sites.Follow(found.protocol, options)
	if err != nil { // the settings' check then says so, beside the cleaning's fields
		return read, options, found, nil
	}
	if followed.Cleaning.NeedsTR() {
		followed.TR = tr
	}
	if q := found.protocol.Question; q != nil && q.Column == "ses" && followed.Select["ses"] == "" {
		followed.Select = maps.Collect(maps.All(followed.Select))
		followed.Select["ses"] = "all"
	}
	if !reflect.DeepEqual(followed.Cleaning, options.Cleaning) || !maps.Equal(followed.Select, options.Select) {
		read, err = cohort.Read(ctx, files, paths, followed)
	}
	return read, followed, found, err
}

func (s *sharing) refuse(errs ...error) {
	for _, err := range errs {
		s.refusals = append(s.refusals, err.Error())
	}
}

// openProtocol takes the protocol in those files, unless they hold several.
func (s *sharing) openProtocol(files filemap.FS, names []string) {
	for _, name := range names {
		p, err := sites.OpenProtocol(files, name)
		switch {
		case err != nil:
			s.refuse(err)
		case s.protocol != nil && s.protocol.Fingerprint != p.Fingerprint:
			s.protocol = nil
			s.refuse(fmt.Errorf("%s: These are different protocols, so none is followed. Put them aside, and drop in the right one.", words.List(names, 3)))
			return
		default:
			s.protocol = p
		}
	}
}

// takeShared shows what was found among the files, with the options that a protocol has made.
func (a *App) takeShared(found sharing, options cohort.Options) {
	if p := found.protocol; p != nil {
		a.options.Cleaning, a.options.Select, a.options.TR = options.Cleaning, options.Select, options.TR
		a.form.showCleaning(options.Cleaning)
		if a.shared.protocol == nil {
			a.form["each_run"] = tick(p.Patterns != nil)
		}
	}
	a.shared = found
}

// pressOnSites handles the buttons of several sites, and reports whether it was one.
func (a *App) pressOnSites(p Pressed) bool {
	switch {
	case p.Action == "make-protocol":
		a.makeProtocol()
	case p.Action == "summarise" && a.shared.protocol != nil:
		protocol, site := a.shared.protocol, a.form["site_name"]
		a.prepare(func(ctx context.Context, c *cohort.Cohort, work sites.Work) (*sites.Outgoing, error) {
			return sites.Summarise(ctx, c, protocol, site, work)
		})
	case p.Action == "drop-protocol":
		a.dropProtocol()
	case p.Action == "save-outgoing" && a.shared.outgoing != nil:
		file := a.shared.outgoing
		a.save(report.File{Name: file.Name, Write: func(w io.Writer) error {
			_, err := w.Write(file.Text)
			return err
		}}, false, func() { a.status = "Saved " + file.Name + ". Nothing has been sent." })
	case p.Action == "close-outgoing", p.Action == "cancel" && a.shared.preparing != nil:
		a.sideJob.stop()
		a.shared.preparing, a.shared.outgoing = nil, nil
	case a.shared.combined != nil && (p.Action == "download" || p.Action == "download-png"):
		a.downloadAmong(report.Sites{Combined: a.shared.combined}.Files(), p.Value, p.Action == "download-png")
	default:
		return false
	}
	return true
}

func (a *App) makeProtocol() {
	plan := sites.DefaultPlan()
	a.shared.drafting = true
	if errs := readOptions(a.form, planFields, &plan); errs != nil {
		a.shared.refused = errs[0].Message
		return
	}
	q, asks := a.sharedQuestion()
	if asks {
		plan.Question = &q
	}
	plan.Reference = a.form["shared_reference"]
	for _, name := range a.askable.covariates {
		if a.form[sharedCovariatePrefix+name] != "" && a.mayShare(name) {
			plan.Covariates = append(plan.Covariates, name)
		}
	}
	a.prepare(func(ctx context.Context, c *cohort.Cohort, work sites.Work) (*sites.Outgoing, error) {
		return sites.MakeProtocol(ctx, c, plan, work)
	})
}

// sharedCovariatePrefix begins the name of the field that ticks a protocol's covariate.
const sharedCovariatePrefix = "shared_covariate_"

// sharedQuestion returns the one that is picked for a protocol, if any is.
func (s *state) sharedQuestion() (q study.Question, asks bool) {
	at := slices.IndexFunc(s.askable.questions, func(q study.Question) bool { return questionKey(q) == s.form["shared_question"] })
	if at < 0 {
		return q, false
	}
	return s.askable.questions[at], true
}

// mayShare reports whether the protocol's question or its reference can have that covariate.
func (s *state) mayShare(covariate string) bool {
	if q, asks := s.sharedQuestion(); asks {
		return allows(q, covariate)
	}
	column, _, _ := strings.Cut(s.form["shared_reference"], ":")
	return column != "" && column != covariate
}

// prepare makes a file that is to leave the site, and shows it before it can be saved.
func (a *App) prepare(build func(context.Context, *cohort.Cohort, sites.Work) (*sites.Outgoing, error)) {
	p := a.plan()
	if p.cohort == nil || a.phase == Loading || a.phase == Running {
		return
	}
	unread := slices.DeleteFunc(p.errors, func(err *study.SettingError) bool { return err.Setting != "tr" && err.Setting != "files" })
	if len(unread) > 0 {
		a.shared.refused = unread[0].Message
		return
	}
	a.shared.refused, a.shared.preparing, a.status = "", &progress{what: "Measuring"}, ""
	a.start(&a.sideJob, func(ctx context.Context, tell func(func())) {
		due := throttle()
		file, err := build(ctx, p.cohort, sites.Work{Pool: a.pool, Progress: func(doing string, share float64) {
			if due() {
				tell(func() { a.shared.preparing = &progress{what: doing, done: int(1000 * share), total: 1000} })
			}
		}})
		tell(func() {
			a.shared.preparing, a.shared.outgoing = nil, file
			if err != nil {
				a.shared.outgoing, a.shared.refused = nil, err.Error()
			}
		})
	})
}

// dropProtocol takes the protocols out of the files.
func (a *App) dropProtocol() {
	files := maps.Clone(a.files)
	for _, name := range a.cohort.Protocols() {
		delete(files, name)
	}
	if len(files) == 0 {
		a.startOver()
		return
	}
	a.read(files, nil)
}

// downloadAmong saves one of the files, or the archive of all.
func (a *App) downloadAmong(files []report.File, name string, asPicture bool) {
	all := append(files, report.File{Name: archiveName, Write: func(w io.Writer) error { return report.Zip(w, files) }})
	if at := slices.IndexFunc(all, func(f report.File) bool { return f.Name == name }); at >= 0 {
		a.save(all[at], asPicture, func() {})
	}
}
