package notice

// The notices on a run's values.
var (
	EarlySpike = With1(Warn("early-spike",
		"Its values are far out in the first %s, as before the scanner’s steady state. That would sway every window that holds them: drop those frames."),
		Count("frame"))
	Jump = With1(Warn("jump",
		"Most nodes jump at frame %d, as if two runs were joined there or the head moved. That makes a false change point: split the file, or censor that frame."),
		Number)
	DuplicateNodes = With1(Warn("duplicate-nodes",
		"A node is duplicated: %s. The pair would pass for a community: leave one out."),
		TextList(4))
	TooManyValues = With3(Refuse("too-many-values",
		"%d x %d values are more than the %d million that a run may have. Average the voxels into regions first."),
		Number, Number, Number)
	TooManyNodes = With2(Refuse("too-many-nodes",
		"It has %d nodes as read, and at most %d can be analysed. If rows are nodes, change the layout; otherwise use fewer regions."),
		Number, Number)
	OnlyBlankFrames = Plain(Refuse("only-blank-frames",
		"All its frames are censored, or all but one: they hold only zeros and missing values. Extract the series again, or leave this run out."))
	FewNodesVary = With2(Refuse("few-nodes-vary",
		"Only %d of its %d nodes vary; the others are constant or missing. Extract the series again, or leave this run out."),
		Number, Number)
	InfiniteValue = Plain(Refuse("infinite-value",
		"The value is infinite. Correct it or leave this run out."))
	ConnectivityMatrix = Plain(Refuse("connectivity-matrix",
		"It is square, and symmetric or the same along its diagonal, so it seems to be a connectivity matrix. Give the time series that it was made from.").On(Connectivity))
	SingleValuesMissing = With3(Warn("single-values-missing",
		"Single values are missing, the first at frame %d, node %d (%s). Their whole frames are left out."),
		Number, Number, Quoted)
	LayoutAssumed = With1(Note("layout-assumed",
		"Neither names nor values settle which way they lie, so rows were taken as frames and columns as %s, as is usual. If that is wrong, change the layout."),
		Count("node"))
	FramesInRows = With1(Note("frames-in-rows",
		"Its values show that rows are frames, so its columns were read as %s. If that is wrong, change the layout."),
		Count("node"))
	FramesInColumns = With1(Note("frames-in-columns",
		"Its values show that columns are frames, so its rows were read as %s. If that is wrong, change the layout."),
		Count("node"))
	LayoutInDoubt = With1(Warn("layout-in-doubt",
		"It does not settle whether rows are frames or nodes. Rows were taken as frames and columns as %s, but the two may be swapped. Check the counts, and choose the layout."),
		Count("node"))
)
