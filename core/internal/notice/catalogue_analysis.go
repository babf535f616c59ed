package notice

// The notices on the steps of an analysis.
var (
	BoundaryOfFewRuns = Plain(Note("boundary-of-few-runs",
		"With fewer than five runs, a boundary may be a change in only one of them. Analyse each run on its own to see which have it."))
	NameInDoubt = With1(Warn("name-in-doubt",
		"No one kind of event fills two thirds of the frames of the state at %s, so its name is only the likeliest. Check it against the timeline.").On(Fit),
		Numbers(12))
	FollowsMotion = With1(Warn("follows-motion",
		"The curve follows head motion: the two correlate %.2f over the same windows. Its peaks and troughs may be movements. Censor by motion or regress it out, and see whether they stay."),
		Decimal)
	UnstableNetworks = With1(Warn("unstable-networks",
		"Two halves of the data agree on the networks with an index of only %.2f, where 1 is the same. Take them as one of several ways to divide the nodes, or use an atlas’s networks.").On(Networks),
		Decimal)
	EventsWithoutTR = Plain(Warn("events-without-tr",
		"The events are in seconds and the TR is not known, so no task blocks are drawn and no state is named. Give the TR."))
	UnlabelledSubjects = Plain(Note("unlabelled-subjects",
		"Runs without a label such as sub-01 in their paths were each taken for another subject. If some share a subject, label them, or certainties and p-values are too sure."))
	OwnChangesAtEnds = With2(Note("own-changes-at-ends",
		"A change within %d frames of an end is not counted among the own boundaries of %s. Filters and the scanner’s start-up cause such changes."),
		Number, Count("run"))
	PatternTooBrief = With2(Warn("pattern-too-brief",
		"No run stays in pattern %d for %d frames, so its network is that of the frames where it is likeliest. Ask for fewer patterns.").On(Patterns),
		Number, Number)
	TooFewFramesForPatterns = With1(Warn("too-few-frames-for-patterns",
		"Patterns that recur need at least %d frames in all, so only each run’s own boundaries are given.").On(Patterns),
		Number)
	DescriptivePatterns = Plain(Warn("descriptive-patterns",
		"The patterns are given because their number was set, and do not pass both checks. A network that never changes can be cut into such patterns too, so do not take them for states of the brain.").On(Patterns))
	UnstablePatterns = With1(Warn("unstable-patterns",
		"Two halves of the data agree on the patterns with an index of only %.2f, where 1 is the same. Take them as one of several ways to divide the runs.").On(Patterns),
		Decimal)
	PatternsTellRunsApart = With1(Warn("patterns-tell-runs-apart",
		"The pattern never changes in %s. There the patterns tell runs apart, such as a subject’s sessions, so occupancy shows a stable difference and not time spent.").On(Patterns),
		Count("run"))
	SegmentWithoutFrames = With2(Warn("segment-without-frames",
		"No run has enough of frames %d to %d, so that segment has no network."),
		Number, Number)
	StateWithoutFrames = With3(Warn("state-without-frames",
		"No run has enough of frames %d to %d, so the state at frame %d has no network. Move or remove it.").On(Fit),
		Number, Number, Number)
	FlatNodes = With1(Warn("flat-nodes",
		"Flat for a whole window or longer: %s. Correlations there were taken as 0, which can make a false peak. Check the signal, or leave this run out."),
		QuotedList(8))
	ChangesAtEnds = With2(Warn("changes-at-ends",
		"The signals change within %d frames of the runs’ ends, after frame %s. Filters and the scanner’s start-up cause such changes, so they are not counted as boundaries. Consider dropping those frames."),
		Number, Numbers(8))
	ContrastOfNoState = With3(Warn("contrast-of-no-state",
		"The contrast of %s with %s was left out, as no state has the name or frame %s. Add a state there, or name another."),
		Quoted, Quoted, Quoted)
	ContrastOfSameFrames = With2(Warn("contrast-of-same-frames",
		"The contrast of %s with %s was left out, as the same frames are on both sides. Name two that share no state."),
		Quoted, Quoted)
	ContrastOfNoSubject = With2(Warn("contrast-of-no-subject",
		"The contrast of %s with %s was left out, as no subject has both. Name other states."),
		Quoted, Quoted)
	ContrastOfFewSubjects = With4(Warn("contrast-of-few-subjects",
		"The contrast of %s with %s was left out, as it rests on %s, with whom no p-value can reach 0.05. The test needs at least %d."),
		Quoted, Quoted, Count("subject"), Number)
	SmoothRuns = With2(Note("smooth-runs",
		"The runs are smooth in time: %.1f frames count as one, so a run’s own boundaries under about %.0f frames apart are missed."),
		Decimal, Decimal)
	BriefVisitsMissed = Plain(Note("brief-visits-missed",
		"Brief visits to a pattern may be missed or joined too, which makes dwell times too long.").On(Patterns))
	SameFrames = With2(Warn("same-frames",
		"The same frames make %s %s, which count once in conditions and contrasts. Remove all but one.").On(Fit),
		Words, Numbers(12))
	ChainsDisagree = With2(Warn("chains-disagree",
		"The chains disagree on the communities of %s %s: other labels fit about as well, and another seed may give them. Rely on the nodes of high certainty.").On(Fit),
		Words, Numbers(12))
	UncertainCommunities = With2(Warn("uncertain-communities",
		"The communities of %s %s change a great deal when subjects are resampled, and may be noise. Rely on the nodes of high certainty.").On(Fit),
		Words, Numbers(12))
	FewSubjectsBehind = With2(Warn("few-subjects-behind",
		"Fewer than three subjects stand behind %s %s, so no certainty can be given. On so little data, noise can pass for communities.").On(Fit),
		Words, Numbers(12))
	ErrorStillFalls = With2(Warn("error-still-falls",
		"The held-out error of %s %s still falls at the most communities that are tried. The edges do not fall into a few blocks, so take the communities as one of many ways to cut the network.").On(Fit),
		Words, Numbers(12))
	NoElbow = With2(Warn("no-elbow",
		"The local-fit curve of %s %s has hardly flattened by its end, so it does not settle the number of communities. Choose that by hand.").On(Fit),
		Words, Numbers(12))
)
