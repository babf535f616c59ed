package notice

// The notices on tables of text.
var (
	RunColumnChanges = With1(Refuse("run-column-changes",
		"Its column %s changes from row to row, so several runs seem to be joined in this file. Save each as a file of its own."),
		Quoted)
	DesignColumn = With1(Note("design-column",
		"The column %s describes the rows, and was left out of the values. If it is a node, say that there is no index."),
		Quoted)
	CountStartsAgain = With1(Warn("count-starts-again",
		"Column %d counts frames and starts again, so several runs seem to be joined in this file. Each joint makes a false change point: save each run as a file of its own."),
		Number)
	ClockColumn = With1(Note("clock-column",
		"Column %d counts rows or time, and was left out of the values. If it is a node, say that there is no index."),
		Number)
	UnevenCount = Plain(Warn("uneven-count",
		"Its count of frames or time is uneven, and the rows were taken as following one another. If frames were cut out, put them back as rows of n/a."))
	GapsInCount = Plain(Note("gaps-in-count",
		"Its count of frames or time has gaps, which were taken for frames that were cut out. Its first row is frame 1, unless a file of outliers shows otherwise."))
	NotUnicode = Plain(Note("not-unicode",
		"Not Unicode, so read as Windows-1252. If names look wrong, choose another encoding, or save as UTF-8.").On(Encoding))
	TitleLine = With1(Note("title-line",
		"Line %d was taken for a title, and left out."),
		Number)
	TrailingRows = Plain(Note("trailing-rows",
		"The rows after the last values are empty or notes, and were left out."))
	Padding = Plain(Note("padding",
		"The empty cells at the ends of every row were taken as padding and not as missing nodes."))
	RaggedRow = With3(Refuse("ragged-row",
		"This row has %s where the others have %d columns. Correct the row or leave %s out."),
		Count("cell"), Number, Words)
	UnitsLine = With1(Note("units-line",
		"Line %d holds no number, and was taken for units."),
		Number)
	WholeNumberHeader = Plain(Note("whole-number-header",
		"The first row is all whole numbers, and was taken for a header. If it is data, say that there is no header."))
	RisingNumberHeader = Plain(Note("rising-number-header",
		"The first row is whole numbers that rise, and was taken for a header. If it is data, say that there is no header."))
	CommentAsHeader = With1(Note("comment-as-header",
		"The comment on line %d has a word for each column, and was taken for their names. If it is not, say that there is no header.").On(NodesNamedByProse),
		Number)
	HeaderOfRows = With1(Note("header-of-rows",
		"The first %d rows were taken for one header, and joined into names.").On(NodesNamedByProse),
		Number)
	LongTable = With1(Refuse("long-table",
		"It seems to be a long table, with a row for each value and columns such as %s. Reshape it to one file a run, with a row a frame and a column a node."),
		QuotedList(5))
	OnlyHeader = Plain(Refuse("only-header",
		"It has a header and no values. Save it again, or leave it out."))
	RowNumbersAsLabels = Plain(Note("row-numbers-as-labels",
		"The numbers in its first column were taken for the nodes’ labels."))
	TextColumn = With2(Skip("text-column",
		"Skipped. Column %d holds text, such as %s, so it is no time series. If it is one, keep only a column a node."),
		Number, Quoted)
	ConstantTextColumn = With1(Note("constant-text-column",
		"Column %d holds text that names no node, and was left out of the values."),
		Number)
	TextAmongValues = With1(Refuse("text-among-values",
		"It holds text, such as %s. Keep only a column a node, or leave this run out."),
		Quoted)
	NoValues = Plain(Refuse("no-values",
		"It holds no values. Save it again, or leave it out."))
	HeaderAgain = Plain(Refuse("header-again",
		"The header comes again, so two runs seem to be joined in this file. Save each as a file of its own."))
	OtherDecimalMark = With1(Refuse("other-decimal-mark",
		"%s has another decimal mark than the numbers before it. Use only points or only commas, and no thousands separators."),
		Quoted)
	DecimalCommas = Plain(Note("decimal-commas",
		"Commas in numbers were read as decimal marks. If they separate thousands, save without them."))
	RowNumbers = Plain(Note("row-numbers",
		"The first column numbers the rows, and was left out of the values."))
	NamesInFirstColumn = With1(Note("names-in-first-column",
		"The first column holds names, such as %s, so each row was read as a node. If rows are frames, change the layout."),
		Quoted)
	TextInFirstColumn = With1(Refuse("text-in-first-column",
		"The first column holds text, such as %s, and it is unclear whether rows are frames or nodes. Choose the layout, or remove that column."),
		Quoted)
	EarlierResults = Plain(Skip("earlier-results",
		"Skipped. It seems to hold the results of an analysis, not a time series."))
	QualityMeasure = Plain(Skip("quality-measure",
		"Skipped. It is named as a measure of motion or quality, which is neither a node nor framewise displacement."))
	SingleValue = Plain(Skip("single-value",
		"Skipped. It holds a single value."))
	NotANumber = With2(Refuse("not-a-number",
		"%s is not a number. Correct the cell or leave %s out."),
		Quoted, Words)
	ThousandsSeparators = With1(Refuse("thousands-separators",
		"%s has a thousands separator. Save the numbers without those."),
		Quoted)
	OneStatistic = With2(Note("one-statistic",
		"It has several statistics of each region. The columns of %s were read, and those of %s left out."),
		Text, TextList(8))
)
