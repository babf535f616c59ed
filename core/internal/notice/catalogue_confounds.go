package notice

// The notices on confounds, censoring and cleaning.
var (
	BlankFrames = With2(Warn("blank-frames",
		"Left out as censored, for holding only zeros or missing values: %s (%s). The others keep their numbers."),
		Count("frame"), Numbers(5))
	AllFramesCensored = With1(Refuse("all-frames-censored",
		"All its %d frames are censored, or all but one. Censor fewer, or leave this run out."),
		Number)
	TwoOutlierFiles = With2(Refuse("two-outlier-files",
		"Both %s and %s list its outliers. Keep one."),
		File, File)
	OutliersOfOtherLength = With4(Refuse("outliers-of-other-length",
		"It has %d frames, and %s has %d rows, of which %d are kept. One of those must match: check that they belong together."),
		Number, File, Number, Number)
	OutliersCensored = Plain(Note("outliers-censored",
		"The frames that its file of outliers marks are left out as censored. The others have their true numbers."))
	SameMotion = With1(Skip("same-motion",
		"Skipped. It holds the same head motion as %s."),
		File)
	TwoConfoundFiles = With2(Warn("two-confound-files",
		"Both %s and %s could hold its confounds, so neither is used. Keep one."),
		File, File)
	ConfoundsOfOtherLength = With3(Refuse("confounds-of-other-length",
		"It has %d frames, and its confounds in %s have %d rows. Cut both to the same frames, or leave this run out."),
		Number, File, Number)
	ConfoundsNotUsed = With3(Warn("confounds-not-used",
		"Not used. It has %d rows, and %s has %d frames. Cut both to the same frames."),
		Number, File, Number)
	ConfoundsFilled = Plain(Note("confounds-filled",
		"Its first row has n/a, as is usual. It was filled with 0 for a movement or a difference, and otherwise with the second row."))
	UnsteadyFrames = With1(Warn("unsteady-frames",
		"It marks first frames as not yet in the steady state. They are analysed unless you drop the first %d."),
		Number)
	MotionUnknown = Plain(Refuse("motion-unknown",
		"No file gives its head motion, so it cannot be censored by that. Add its confounds or motion parameters, or set no limit."))
	FilterNeedsTR = Plain(Refuse("filter-needs-tr",
		"It cannot be filtered, as its TR is not known. Give the TR."))
	EmptyRowsCensored = Plain(Note("empty-rows-censored",
		"Its side files have rows for its empty last rows too, so those count as censored frames."))
	CountStartsLate = Plain(Warn("count-starts-late",
		"Its count of frames or time starts late, and its first row was taken as frame 1. If first frames were cut out, events and other runs are out of step with it: put them back as rows of n/a, or add its file of outliers."))
	FewConfoundRows = Plain(Refuse("few-confound-rows",
		"It has fewer than two rows of confounds. Save it again, or leave it out."))
	MotionDifferences = Plain(Skip("motion-differences",
		"Skipped. It is named as the differences of motion parameters. Give the parameters themselves, such as AFNI’s dfile_rall.1D."))
	RotationsUnclear = With1(Refuse("rotations-unclear",
		"It seems to hold head motion, but does not settle which columns are rotations. Give it the header %s, in millimetres and radians."),
		Words)
	MotionMissing = With1(Refuse("motion-missing",
		"Its head motion is missing in row %d. Fill it in, or leave the confounds out."),
		Number)
	NotAnOutlierMark = With1(Refuse("not-an-outlier-mark",
		"%s is neither 0 nor 1. A list of frames does not say whether they count from 0, nor whether they were cut out: give a row for each frame, with 1 for an outlier."),
		Quoted)
	ConfoundLacking = With2(Refuse("confound-lacking",
		"The preset %s needs the confound %s, which is in no file of this run. Add its confounds, or choose another preset."),
		Words, Text)
	ConfoundMissing = With1(Refuse("confound-missing",
		"Its confound %s is missing. Fill it in, or choose another preset."),
		Text)
	CannotClean = With1(Refuse("cannot-clean",
		"It cannot be cleaned. %s"),
		Text)
	ReadAsMotion = With1(Note("read-as-motion",
		"Read as head motion, in an order like %s. If it is a time series, say so."),
		Words)
	ReadAsCensorFile = Plain(Note("read-as-censor-file",
		"Read as a censor file, in which 1 marks the frames to keep. If 1 marks the outliers, put “outliers” in its name."))
	RotationsInDegrees = Plain(Note("rotations-in-degrees",
		"Its header gives the rotations in degrees, and they were converted to radians."))
	RotationsSeemDegrees = Plain(Warn("rotations-seem-degrees",
		"Its rotations are too large for radians, and were read as degrees. If they are radians, add (rad) to their names."))
	MotionAgainstName = With1(Warn("motion-against-name",
		"Its name suggests another program, but its values show an order like %s. It was read so. If that is wrong, give it the header trans_x, trans_y, trans_z, rot_x, rot_y, rot_z."),
		Words)
	FilteredMotion = Plain(Note("filtered-motion",
		"Its filtered framewise displacement is used, as XCP-D does for censoring."))
	DetrendedMotion = With1(Skip("detrended-motion",
		"Skipped. It is named as a detrended or demeaned copy of %s."),
		File)
	ComponentsByMask = With1(Note("components-by-mask",
		"The first %s of the combined mask are regressed out, as its JSON file identifies them."),
		Count("component"))
	MaskUnknown = Plain(Warn("mask-unknown",
		"Its JSON file is missing or gives no masks, so the mask of a_comp_cor_00 to 04 is unknown. Some releases of fMRIPrep put those of CSF first. Add that file."))
	NoCombinedMask = With1(Refuse("no-combined-mask",
		"The JSON file of %s lists no component of the combined mask. Choose another preset."),
		File)
	BetterSideFile = With1(Skip("better-side-file",
		"Skipped, since %s serves the same purpose."),
		File)
)
