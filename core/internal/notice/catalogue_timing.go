package notice

// The notices on the TR and the events.
var (
	NoEventsFit = Plain(Warn("no-events-fit",
		"No events file fits its name, so its timing cannot be checked against the others’."))
	EventsFitNoRun = Plain(Skip("events-fit-no-run",
		"Skipped. Its name fits none of the runs."))
	EventsDiffer = With1(Warn("events-differ",
		"Its events differ from those of %s in number or order, so no task blocks are drawn. The group curve averages runs frame by frame: analyse each block order apart, or each run on its own, whose patterns need no shared timing."),
		File)
	EventsFarApart = With1(Warn("events-far-apart",
		"Its events differ from the other runs’ by up to %.0f s, so no task blocks are drawn. Check that its onsets count from its own first frame."),
		Decimal)
	TrialsInsideBlocks = With1(Skip("trials-inside-blocks",
		"Skipped. Its %s inside the blocks of other timing files, as trials do."),
		Words)
	TwoSidecars = With2(Warn("two-sidecars",
		"Both %s and %s could be its sidecar, and their TRs differ. Give the TR."),
		File, File)
	HeaderAndSidecarDiffer = With2(Warn("header-and-sidecar-differ",
		"Its header gives a TR of %g seconds and its sidecar %g, which is used. Check which is right."),
		Decimal, Decimal)
	ImplausibleTR = With2(Warn("implausible-tr",
		"Its TR of %g seconds is implausible, and is not used. If that is milliseconds, give %g as the TR."),
		Decimal, Decimal)
	StatedTR = With1(Note("stated-tr",
		"It gives a TR of %g seconds."),
		Decimal)
	LongTR = With2(Warn("long-tr",
		"A TR of %g seconds is unusually long. If that is milliseconds, give %g."),
		Decimal, Decimal)
	EventAfterEnd = With2(Warn("event-after-end",
		"The last event begins at %g s, after the runs end at %.1f s. Check the TR, and that onsets count from the first frame."),
		Decimal, Decimal)
	EventPastEnd = With3(Warn("event-past-end",
		"The event at %g s lasts until %g s, long after the runs end at %.1f s. Check the TR, and that durations are in seconds."),
		Decimal, Decimal, Decimal)
	NotATime = With1(Refuse("not-a-time",
		"%s is not a time in seconds. Correct the cell or leave the events out."),
		Quoted)
	NoEvents = Plain(Skip("no-events",
		"Skipped. It is an events file without events."))
	NotInSeconds = With1(Refuse("not-in-seconds",
		"Its column %s is not in seconds. Give onsets and durations in seconds."),
		Quoted)
	NotATiming = With1(Refuse("not-a-timing",
		"%s is no onset, duration or weight. Correct the cell or leave the timing out."),
		Quoted)
	NoTimings = Plain(Skip("no-timings",
		"Skipped. It is a timing file without events."))
	InvalidJSON = With1(Refuse("invalid-json",
		"It is not valid JSON (%s). Correct it, or leave it out and give the TR."),
		Text)
	NotATR = With1(Refuse("not-atr",
		"Its RepetitionTime of %s is no time in seconds. Correct it, or leave the file out and give the TR."),
		Quoted)
	EventsWithoutOnset = With1(Note("events-without-onset",
		"Left out for having no onset: %s."),
		Count("event"))
	EventsNamedByColumn = With1(Note("events-named-by-column",
		"It has no column trial_type, so its events were named by %s. States can be grouped by any other column."),
		Quoted)
	EventsWithoutNames = Plain(Note("events-without-names",
		"It has no column trial_type, so its events have no names. States can be grouped by any of its columns."))
	ReadAsTiming = Plain(Note("read-as-timing",
		"Read as FSL timing: onset, duration and weight, with the condition in the file’s name.").On(ConditionsNamedByFiles))
	EventsApart = With1(Warn("events-apart",
		"The runs’ events differ in time, by up to %.2g s in this file. Their medians are used, and changes are blurred by that much."),
		Decimal)
	EventsSlightlyApart = With1(Note("events-slightly-apart",
		"The runs’ events differ in time, by up to %.2g s in this file. Their medians are used, and changes are blurred by that much."),
		Decimal)
	TROverruled = With2(Warn("tr-overruled",
		"Its files give a TR of %g seconds, and the %g that you gave is used. Check which is right."),
		Decimal, Decimal)
	OtherTR = With2(Warn("other-tr",
		"Its TR is unknown or differs from the %g seconds of %s. Runs are averaged frame by frame, so analyse one TR at a time, or give the TR."),
		Decimal, File)
	StimulusTimes = Plain(Skip("stimulus-times",
		"Skipped. It seems to hold AFNI’s stimulus times, which give no durations. For events, give a table with onset and duration."))
	UnevenVolumes = Plain(Warn("uneven-volumes",
		"Its VolumeTiming shows frames at uneven times, so the TR stays unknown and no events can be placed. The analysis takes frames as evenly spaced."))
	DummiesUnknown = Plain(Warn("dummies-unknown",
		"It says that dummy scans were dropped, but not how many. Events that count from the start of the scan then lie late. Add XCP-D’s linc_qc.tsv, or correct the onsets."))
	DummiesOfScanner = With1(Note("dummies-of-scanner",
		"It mentions %s. As BIDS prescribes, onsets are taken to count from the first stored frame."),
		Count("dummy scan"))
	DummiesRestored = With1(Note("dummies-restored",
		"Its pipeline dropped %s at its start. They were put back as censored frames, so onsets count from the start of the scan."),
		Count("dummy frame"))
	FramesScrubbed = With1(Warn("frames-scrubbed",
		"Its sidecar says that %s were discarded, and not where. Its frames are out of step with events and with other runs. Extract it without scrubbing and censor here, or add its file of outliers."),
		Count("frame"))
	EventsShifted = With1(Note("events-shifted",
		"Its sidecar gives a StartTime of %g s. That is the time of its first frame, and was subtracted from the onsets."),
		Decimal)
	SeriesStartsLate = With1(Warn("series-starts-late",
		"Its CIFTI header says that its series starts at %g s. Onsets were taken to count from its first frame. If they count from 0 s, subtract that time from them."),
		Decimal)
)
