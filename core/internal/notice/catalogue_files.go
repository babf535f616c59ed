package notice

// The notices on files, archives and formats.
var (
	TooManyMembers = With2(Refuse("too-many-members",
		"It holds %d files, and at most %d are read. Unpack it, and give the time series alone."),
		Number, Number)
	BinaryWorkbook = Plain(Refuse("binary-workbook",
		"Binary Excel workbooks (.xlsb) cannot be read. Save it as .xlsx or .csv."))
	NestedArchive = Plain(Refuse("nested-archive",
		"An archive inside another is not read. Unpack the outer one."))
	EmptyArchive = Plain(Refuse("empty-archive",
		"The archive is empty. Pack it again, or leave it out."))
	Encrypted = Plain(Refuse("encrypted",
		"It is encrypted. Unpack it with its password, and give the files."))
	UnknownPacking = With1(Refuse("unknown-packing",
		"It is packed by method %d, and only the usual one, deflate, is read. Unpack it, and give the files."),
		Number)
	DenseCifti = Plain(Skip("dense-cifti",
		"Skipped. Dense CIFTI series are not read. Average them into parcels with wb_command -cifti-parcellate."))
	ImageBesideSeries = Plain(Skip("image-beside-series",
		"Skipped. Images are not read beside time series, unless you choose regions for them."))
	OtherCifti = Plain(Skip("other-cifti",
		"Skipped. It is named as a CIFTI file that holds no parcellated series."))
	OtherImageFormat = Plain(Skip("other-image-format",
		"Skipped. Images are read only as NIfTI. Convert it to .nii or .nii.gz."))
	NoTimeSeries = Plain(Skip("no-time-series",
		"Skipped. It is no time series."))
	UnreadFormat = With1(Refuse("unread-format",
		"%s cannot be read. Unpack it, or save the time series as .tsv, .csv, .xlsx, .mat or .npy."),
		Words)
	CompressedTwice = Plain(Refuse("compressed-twice",
		"It is compressed twice. Unpack it once."))
	OldWorkbook = Plain(Refuse("old-workbook",
		"Workbooks with a password, or in Excel’s old format, cannot be read. Save it as a plain .xlsx or .csv."))
	TextTooLarge = With1(Refuse("text-too-large",
		"A text file may have at most %d MB. Save it as .npy."),
		Number)
	OctaveText = Plain(Refuse("octave-text",
		"Octave’s text format cannot be read. Save it with save -v7."))
	UnknownFormat = Plain(Refuse("unknown-format",
		"It is neither text nor any other format that is read. Save the time series as .tsv or .csv in UTF-8, or as .xlsx, .mat or .npy."))
	Unsupported = With2(Refuse("unsupported",
		"It holds %s, which cannot be read. %s"),
		Text, Words)
	RowFarBelow = Plain(Refuse("row-far-below",
		"It lies far below the rows before it. Delete it, or the empty rows between."))
	ValuesBeginLate = With1(Warn("values-begin-late",
		"Its values begin in row %d, without a header. If the empty rows above are censored frames, fill them with n/a."),
		Number)
	SheetChosen = With1(Note("sheet-chosen",
		"Of its sheets, %s alone looks like a time series, and was read. If that is wrong, choose another."),
		Quoted)
	ArchiveChanged = Plain(Refuse("archive-changed",
		"Its archive has changed since it was read. Add it again."))
	Unreadable = With1(Refuse("unreadable",
		"It cannot be read (%s). Check that it is in place, and add it again."),
		Text)
	Damaged = With1(Refuse("damaged",
		"It is damaged: %s. Copy or save it again.").On(Damage),
		Text)
	UnpacksTooLarge = With1(Refuse("unpacks-too-large",
		"It unpacks to more than the %d MB that a file may. Save each run as a file of its own."),
		Number)
	FileChanged = Plain(Refuse("file-changed",
		"It has changed since it was read. Add it again."))
	NotOneNode = Plain(Refuse("not-one-node",
		"It is not one node's series. Move it out of the folder."))
	NodeOfOtherLength = With3(Refuse("node-of-other-length",
		"It has %d frames, and %s has %d. Extract both again, or leave this run out."),
		Number, File, Number)
	EmptyFile = Plain(Refuse("empty-file",
		"It is empty. Save it again, or leave it out.").On(Emptiness))
	Litter = Plain(Skip("litter",
		"Skipped. Systems and editors leave such files behind."))
	ContentNotFetched = Plain(Refuse("content-not-fetched",
		"It only points to its content, which has not been fetched. Run datalad get or git lfs pull, and add it again."))
	NameNotUnicode = Plain(Refuse("name-not-unicode",
		"Its name or that of its folder is not valid UTF-8, so it cannot be opened. Rename it."))
	NestedTooDeep = With1(Refuse("nested-too-deep",
		"It lies %d folders deep, and deeper ones are not searched, since links may lead in a circle. Name it directly, or remove the link."),
		Number)
	PairIncomplete = Plain(Refuse("pair-incomplete",
		"An image in two files needs both its .hdr and its .img. Add the other, or convert the pair to .nii."))
	PackedTooWell = With1(Refuse("packed-too-well",
		"It is too large to open: it unpacks to over %d times its size. If it is a result, unpack it and give it alone."),
		Number)
)
