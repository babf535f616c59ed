package notice

// The notices on the nodes.
var (
	NodesLeftOut = With3(Warn("nodes-left-out",
		"%s %s, and left out of every run: %s. To keep the other runs whole, leave this run out.").On(Omission),
		Count("node"), Words, QuotedList(8))
	NuisanceKept = With1(Warn("nuisance-kept",
		"Analysed as nodes, though named like nuisance signals: %s."),
		QuotedList(8))
	NuisanceLeftOut = With1(Note("nuisance-left-out",
		"Left out of every run, for being named like nuisance signals: %s. If they are regions, say to keep them.").On(Omission),
		QuotedList(8))
	NoSuchNode = With1(Warn("no-such-node",
		"It has no node %s to leave out. Give a name from its header, or a number."),
		Quoted)
	UnnamedNodes = With1(Note("unnamed-nodes",
		"Nodes without names were taken to be those of %s, in the same order."),
		File)
	ExtraNodes = With2(Warn("extra-nodes",
		"Left out, as %s lacks them: %s.").On(Omission),
		File, QuotedList(8))
	NodesMatchedByName = With1(Note("nodes-matched-by-name",
		"The nodes are not in the columns that %s has them in, and were matched by name."),
		File)
	NamesNotNeeded = Plain(Skip("names-not-needed",
		"Skipped. It only names nodes, and the runs have names of their own."))
	TwoNodeTables = With1(Warn("two-node-tables",
		"Its nodes differ from those of %s, so neither is used. Keep one table of nodes."),
		File)
	NotMNI = With1(Warn("not-mni",
		"No brain is drawn: %s. Give MNI coordinates in millimetres."),
		Words)
	NodesOfOtherCount = With2(Warn("nodes-of-other-count",
		"Not used. It lists %s and the runs have %d, and their names do not match. Give a row for each node."),
		Count("node"), Number)
	NodesOutOfOrder = Plain(Warn("nodes-out-of-order",
		"Not used. Its rows are not in the order of its index, and the runs do not say which order they have. Sort it as the runs’ columns are, without the index."))
	NodesInOrder = Plain(Note("nodes-in-order",
		"Its rows were taken to be the nodes of the runs, in the same order."))
	NodesPartlyNamed = With3(Warn("nodes-partly-named",
		"Not used. It has only some of the runs' names, and has %s in row %d where the runs have it in column %d. Give the nodes the same names in both."),
		Quoted, Number, Number)
	NodesMatchedByOrder = With2(Warn("nodes-matched-by-order",
		"Its names are not those of the runs, so its rows were matched by order: %s is placed as %s, and so on. Check that the order is the same."),
		Quoted, Quoted)
	NotACoordinate = With1(Refuse("not-a-coordinate",
		"%s is not a coordinate in millimetres. Correct the cell or leave the coordinates out."),
		Quoted)
	HoldsText = Plain(Skip("holds-text",
		"Skipped. It holds text, not a time series."))
	NoNodes = Plain(Skip("no-nodes",
		"Skipped. It is a table of nodes without nodes."))
	CoordinatesWithoutHeader = Plain(Note("coordinates-without-header",
		"It has no header, and its three columns of numbers were taken for x, y and z."))
	UseTheSameNodes = Plain(Note("use-the-same-nodes",
		"All runs need the same nodes: extract it with the same atlas, or leave it out."))
	OtherNodeCount = With3(Refuse("other-node-count",
		"It has %d nodes, and %s has %d, with no names to match them by."),
		Number, File, Number)
	OtherFirstNode = With3(Refuse("other-first-node",
		"Its nodes count from %s and those of %s from %s, so it is unclear which is which."),
		Quoted, File, Quoted)
	RepeatedNodeNames = With1(Refuse("repeated-node-names",
		"Its nodes differ from those of %s, and names that repeat cannot be matched."),
		File)
	FewSharedNodes = With4(Refuse("few-shared-nodes",
		"It shares only %d of its %d nodes with the %d of %s."),
		Number, Number, Number, File)
	BackgroundShiftsNames = With3(Warn("background-shifts-names",
		"Not used. Its first row, %s, is no region, so it has %s for the runs’ %d nodes. Check that the table is that of their atlas. If their first column is the background, leave that node out."),
		Quoted, Count("name"), Number)
	BackgroundLeftOut = With1(Note("background-left-out",
		"Its first row, %s, is no region, and was left out."),
		Quoted)
	BackgroundColumn = With1(Warn("background-column",
		"Its first column is named %s, which is no region, and yet it varies. The names may be one place late. Check them, or leave that node out."),
		Quoted)
	PlacedByNames = Plain(Note("placed-by-names",
		"The nodes are named as regions of AAL or Harvard-Oxford, and are drawn at the centres of those. To place them otherwise, add a table with x, y and z."))
	LikelyAtlas = With3(Note("likely-atlas",
		"The runs have %d columns, as many as %s. If that is their atlas and its order, say so to see them in the brain (on the command line, with --positions %s)."),
		Number, Words, Words)
	AtlasOfOtherCount = With3(Warn("atlas-of-other-count",
		"The atlas %s has %s, and the runs have %d columns, so it is not used. Choose another, or add a table with x, y and z."),
		Words, Count("region"), Number)
	PlacedAsChosen = With1(Note("placed-as-chosen",
		"As you chose, the columns were taken for the regions of %s, in its order."),
		Words)
	PlacedByImage = Plain(Note("placed-by-image",
		"Its labels fit the runs’ columns, so the nodes are drawn at the centres of its regions. If it is not their atlas, leave it out."))
)
