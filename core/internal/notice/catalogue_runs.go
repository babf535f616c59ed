package notice

// The notices on which files are runs, and which go with them.
var (
	PlacesBesideRegions = Plain(Skip("places-beside-regions",
		"Skipped. The nodes are named and placed by the regions."))
	SingleSeries = Plain(Warn("single-series",
		"Skipped. It holds a single row or column. For one file a node, put each run's files in a folder of their own."))
	OtherSidecar = Plain(Skip("other-sidecar",
		"Skipped. It is not named as the sidecar of a functional series, which ends in _bold.json or _timeseries.json."))
	ZipUnderOtherName = Plain(Refuse("zip-under-other-name",
		"It is a zip archive under another name. Give it the ending .zip."))
	EmptyTiming = Plain(Skip("empty-timing",
		"Skipped. It is empty, as the timing of a condition without events is."))
	ShorterRun = With2(Warn("shorter-run",
		"Shorter than the %d frames of %s. Runs are aligned at their first frame, and fewer stand behind the end of the group curve."),
		Number, File)
	SameValues = With1(Warn("same-values",
		"The same values as %s, so that run counts more than once. Remove the copy."),
		File)
	OverruledSideFile = With1(Skip("overruled-side-file",
		"Skipped, as you named %s."),
		File)
	SideFileFitsNoRun = Plain(Skip("side-file-fits-no-run",
		"Skipped. Its name fits none of the runs. If it belongs to one, name the two alike."))
	SideFileFitsSeveral = Plain(Warn("side-file-fits-several",
		"Not used, as its name fits several runs. Name it and its run alike, such as sub-01_run-1, or put the two in a folder of their own."))
	GivenTwice = Plain(Note("given-twice",
		"It was given twice, and is read once."))
	ChoicesForNoFile = With1(Warn("choices-for-no-file",
		"No file is named %s, so the choices for it were not applied. Check the name."),
		Quoted)
	LayoutOfOthers = Plain(Note("layout-of-others",
		"Its values do not settle the layout. Rows were taken as nodes, which fits the other files."))
	JoinedRuns = Plain(Skip("joined-runs",
		"Skipped. Its name lacks the run or direction of files beside it, so it seems to hold those runs joined."))
	NotNamedAsSeries = Plain(Skip("not-named-as-series",
		"Skipped. It lies among BIDS time series, and is not named as one."))
	AlsoAsText = Plain(Skip("also-as-text",
		"Skipped. The same series is there as a .tsv file."))
	OtherTruth = Plain(Warn("other-truth",
		"Skipped. It is not the truth of all these runs. Give one simulation at a time."))
	NotOurTruth = Plain(Skip("not-our-truth",
		"Skipped. It is not the truth of a simulation by this version of brainstates."))
	RunsNotMixed = With3(Warn("runs-not-mixed",
		"The runs differ in their %s: %s. They are not mixed, and only %s is read. Choose the one that you want.").On(Omission),
		Text, TextList(16), Text)
	NoRunSelected = With3(Warn("no-run-selected",
		"No run has %s-%s. Choose among: %s."),
		Text, Text, TextList(16))
	StrayTable = Plain(Skip("stray-table",
		"Skipped. It is unlike the runs, in its name or its values. If it is one, say that it is a time series."))
	StrayMatrix = Plain(Skip("stray-matrix",
		"Skipped. It holds connectivity or other small arrays, and no time series."))
	StrayFile = Plain(Skip("stray-file",
		"Skipped. It is not named like the runs, and cannot be read as one. To see why, give it alone."))
	UnreadFile = Plain(WarnAndSkip("unread-file",
		"Skipped. It cannot be read, and is not named like the runs. If it is one of them, or a file about them, give it alone to see what is wrong.").On(Omission))
	OtherFamily = With2(WarnAndSkip("other-family",
		"Skipped. It has %s, and the largest family of time series has %d. To analyse this kind of file instead, give it without the others.").On(Omission),
		Count("column"), Number)
	UnlikeItsFamily = Plain(Refuse("unlike-its-family",
		"It is named like the runs, and holds no table of frames and nodes. Save it again, or leave it out."))
	NamedAsCopy = With1(Skip("named-as-copy",
		"Skipped. It is named as a copy of %s."),
		File)
	SecondCopy = With1(Skip("second-copy",
		"Skipped. It holds the same values as %s."),
		File)
	SameScan = With1(Warn("same-scan",
		"It seems to be another form of the same scan as %s, such as a filtered one. That scan then counts twice: keep one form."),
		File)
	PartOfAllSessions = Plain(Skip("part-of-all-sessions",
		"Skipped. CONN’s file for Condition000 holds all of this subject’s frames. To analyse this file instead, give it without that."))
)
