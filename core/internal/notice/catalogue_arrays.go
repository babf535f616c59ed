package notice

// The notices on files of arrays.
var (
	NoArray = Plain(Skip("no-array",
		"Skipped. It holds no array of numbers."))
	NoLikelyVariable = With1(Refuse("no-likely-variable",
		"None of its variables (%s) looks like a time series: they are short, single rows, or connectivity matrices. Choose one, or leave the file out.").On(Connectivity),
		TextList(8))
	WhichVariable = With2(Refuse("which-variable",
		"It does not settle which %s is the time series: %s. Choose one (on the command line, with --variable)."),
		Words, TextList(8))
	DesignWithoutTR = Plain(Skip("design-without-tr",
		"Skipped. It is an SPM design without a TR."))
	NotOneRegion = Plain(Refuse("not-one-region",
		"Its xY.u is not one region’s series. Extract the region again."))
	TooManyRuns = With2(Refuse("too-many-runs",
		"It would be %d runs, and at most %d are read. Check the order of its axes."),
		Number, Number)
	NamesFromVariable = With1(Note("names-from-variable",
		"The nodes’ names were taken from the variable %s."),
		Quoted)
	EmptyArray = Plain(Refuse("empty-array",
		"Its array is empty. Save it again, or leave it out."))
	TooManyDimensions = With1(Refuse("too-many-dimensions",
		"Its array is %d-dimensional. Save it as frames x nodes, or as one array of runs x frames x nodes."),
		Number)
	ArrayTooLarge = With1(Refuse("array-too-large",
		"Its array has over %d million values. Save it as a .npy file of runs x frames x nodes, or each run apart."),
		Number)
	ConnectivityStack = Plain(Refuse("connectivity-stack",
		"It seems to be a stack of connectivity matrices. Give the time series that they were made from.").On(Connectivity))
	VectorsOfSeveralRuns = Plain(Refuse("vectors-of-several-runs",
		"Its vectors seem to come from several runs, and it does not say which are one run's nodes. Save a cell array with one matrix of frames x nodes for each run."))
	NotOneVector = Plain(Refuse("not-one-vector",
		"It is not one node's series, as most arrays beside it are. Save the run as one matrix of frames x nodes."))
	VectorOfOtherLength = With3(Refuse("vector-of-other-length",
		"It has %.0f frames, and %s has %d. Save the run as one matrix."),
		Decimal, Text, Number)
	VariableChosen = With2(Note("variable-chosen",
		"Of its variables, %s %s, and was read. If that is wrong, choose another."),
		Quoted, Words)
	NoVariable = With2(Refuse("no-variable",
		"It has no %s. Choose among: %s."),
		Words, TextList(12))
	NoSuchVariable = With3(Refuse("no-such-variable",
		"It has no %s named %s. Choose among: %s."),
		Words, Quoted, TextList(12))
	AxesFound = With1(Note("axes-found",
		"Its values show its axes to be %s. If that is wrong, change their order."),
		Words)
	AxesAsUsual = With1(Note("axes-as-usual",
		"Its values do not settle the order of its axes, which were taken as %s, as is usual. If that is wrong, change it."),
		Words)
	AxesInDoubt = With1(Warn("axes-in-doubt",
		"Its values do not settle the order of its axes, which were taken as %s. Check the counts of runs, frames and nodes, and change the order if they are wrong."),
		Words)
	SplitIntoRuns = With1(Note("split-into-runs",
		"Its frames were split into runs, as the variable %s marks them."),
		Quoted)
	SeamsOfOtherLength = With3(Refuse("seams-of-other-length",
		"The variable %s marks runs with %d frames in all, and in the chosen layout it has %d. Change the layout."),
		Quoted, Number, Number)
	CellsOfTwoSides = With3(Warn("cells-of-two-sides",
		"Its runs lie in %d rows and %d columns, and each counts as a subject of its own. One side may be conditions of the same subjects: to analyse one condition, choose a variable such as %s."),
		Number, Number, Quoted)
)
