package notice

// The notices on protocols, summaries and references.
var (
	NodesMatchedByPlace = Plain(Warn("nodes-matched-by-place",
		"The nodes are matched to the protocol’s by their order alone, since one side does not name them. Make sure that the runs have the same atlas, with its regions in the same order.").On(Omission))
	NodesNotInProtocol = With2(Note("nodes-not-in-protocol",
		"The protocol leaves out %s: %s.").On(Omission),
		Count("node"), QuotedList(6))
	OtherTRAllowedFor = With1(Note("other-tr-allowed-for",
		"The protocol’s patterns were learnt at a TR of %g s, and some runs have another. That is allowed for, and times are in seconds."),
		Decimal)
	NamesWithheld = Plain(Warn("names-withheld",
		"The protocol does not name the nodes, since their names hold a path, or the name of a file or a subject. Sites are then matched by the order of their columns alone."))
	NoPatternsToShare = Plain(Note("no-patterns-to-share",
		"No patterns were found to recur, so the protocol has only the blocks between networks."))
	PatternOfFewSubjects = Plain(Warn("pattern-of-few-subjects",
		"The protocol has no patterns, since one of them rests on too few subjects and could describe those. Ask for fewer patterns, or add subjects."))
	PatternsWithoutTR = Plain(Warn("patterns-without-tr",
		"The TR is not known, so the protocol measures the patterns’ occupancy but no dwell time or switching, and cannot allow for a site’s other TR. Give the TR."))
	MeasuresWithheld = With1(Note("measures-withheld",
		"The file leaves out %s, which too few subjects have or lack, or which hardly vary."),
		Count("measure"))
	ReferenceCovariates = With1(Note("reference-covariates",
		"The reference allows for %s."),
		QuotedList(8))
	CategoryNotInReference = With1(Note("category-not-in-reference",
		"The reference allows only for numbers that vary, and so not for %s."),
		Quoted)
	ReferenceLacking = With2(Warn("reference-lacking",
		"The reference leaves out %s for lack of a covariate: %s. Fill those in, or use fewer covariates."),
		Count("subject"), Subjects(8))
	UnlikeReference = With2(Warn("unlike-reference",
		"In %s, something is unlike the reference: %s. That alone can put measures outside its range.").On(Reference),
		Count("run"), TextList(8))
	NotCheckedAgainstReference = With2(Warn("not-checked-against-reference",
		"In %s, it is not known whether this is like the reference: %s. Give that for the reference’s runs and for these: a TR as a setting, and a scanner or a covariate as a column of participants.tsv.").On(Reference),
		Count("run"), TextList(8))
	TooFewLocalControls = With3(Note("too-few-local-controls",
		"Some runs are not adjusted for the site. That needs %d other subjects of the same scanner, with exactly %s in the participants’ column %s and with all of the reference’s covariates.").On(Reference),
		Number, Quoted, Quoted)
	ReferenceNotReached = Plain(Warn("reference-not-reached",
		"The analysis stops early, so no run is held against the protocol’s reference. Let it run to its end for that.").On(Omission))
	ConstantCovariates = With1(Warn("constant-covariates",
		"All subjects have the same %s, so that is not allowed for here. If it is a placeholder, fill in the true values."),
		QuotedList(8))
	LocalControls = With1(Note("local-controls",
		"Controls among these runs adjust %s for the site. A control is held against the other controls.").On(Reference),
		Count("run"))
)
