package notice

// The notices on the comparison of participants.
var (
	SubjectsLacking = With2(Warn("subjects-lacking",
		"The comparison leaves out %s for lack of a value or a session: %s. Fill those in, or use fewer covariates.").On(Comparison),
		Count("subject"), Subjects(8))
	SubjectsInNeitherGroup = With2(Note("subjects-in-neither-group",
		"The comparison leaves out %s in neither group: %s.").On(Comparison),
		Count("subject"), Subjects(8))
	SitesConfounded = With1(Warn("sites-confounded",
		"The comparison cannot be told from a difference between sites: too little of it lies within any one of the column %s. It is made without them, so the scanners may be what it finds.").On(Comparison),
		Quoted)
	FarValue = With1(Warn("far-value",
		"The comparison has a value far from all others, which can decide its outcome: %s. Check it, and write n/a if it stands for a missing value.").On(Comparison),
		Text)
	CodedCategories = With2(Warn("coded-categories",
		"The comparison takes a column of a few whole numbers as a quantity: %s has only %s. If those stand for groups or sites, write them as words.").On(Comparison),
		Quoted, TextList(6))
	MotionNotAllowedFor = Plain(Warn("motion-not-allowed-for",
		"The comparison does not allow for head motion, which is known. It makes boundaries, and often differs between groups. Add the covariate motion.").On(Comparison))
	MotionNotKnown = Plain(Note("motion-not-known",
		"Head motion was not allowed for, since the runs’ files do not give it. Motion can mimic a change of connectivity, and often differs between groups. Unless a covariate holds it already, add all runs’ confounds, or a column of mean displacements.").On(Comparison))
	FollowsRunCount = Plain(Warn("follows-run-count",
		"The comparison goes with the subjects’ number of runs. That alone can change occupancies, and a measure that is zero in most subjects is not tested. Give all subjects as many runs.").On(Comparison))
	FollowsTheRuns = With1(Warn("follows-the-runs",
		"The comparison goes with the runs’ %s. That alone changes rates and dwell times. Compare runs that are alike in it, or add it to the participants as a covariate.").On(Comparison),
		Words)
)
