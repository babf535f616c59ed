package notice

// The notices on the table of participants.
var (
	ShortNumberJoinsSubjects = With2(Warn("short-number-joins-subjects",
		"Not used, as a short number would make one subject of runs that may be of two: %s and %s. List the subjects as the runs’ names have them, or name the runs with sub-."),
		QuotedFile, QuotedFile)
	ParticipantsOfNoRun = With2(Warn("participants-of-no-run",
		"Not used. It lists none of the runs’ subjects: it has %s, and the runs are named like %s. Write each subject as the runs’ names do, with _ or - on both sides there."),
		Quoted, QuotedFile)
	SubjectNotListed = With1(Warn("subject-not-listed",
		"Its subject is not in %s, and is left out of any comparison that needs that table. Add a row, or check the names."),
		File)
	MatchedByWord = With2(Note("matched-by-word",
		"Runs without sub- in their names were matched to it by a word of those, as %s to %s."),
		QuotedFile, Quoted)
	SubjectsWithoutRun = With1(Note("subjects-without-run",
		"It lists %s without a run."),
		Count("subject"))
	SeveralParticipantTables = Plain(Warn("several-participant-tables",
		"Not used, as several tables list participants. Give only one, or name it with --participants."))
	OtherParticipantTable = With1(Skip("other-participant-table",
		"Skipped. It lists participants, and so does %s."),
		File)
	NoSubjectColumn = Plain(Warn("no-subject-column",
		"The whole table is not used. It has no column of subjects. Head that participant_id."))
	ColumnTwice = With1(Warn("column-twice",
		"The whole table is not used. Two columns are headed %s. Rename one."),
		Quoted)
	RaggedParticipant = With2(Warn("ragged-participant",
		"The whole table is not used. This row has %s, and the header %d. Give each column a value, or n/a."),
		Count("cell"), Number)
	UnnamedParticipant = Plain(Warn("unnamed-participant",
		"The whole table is not used. This row names no participant. Name one, or remove the row."))
	ParticipantTwice = With2(Warn("participant-twice",
		"The whole table is not used. %s is the participant of line %d again. Give each one row; sessions are told by ses- in the runs’ names."),
		Quoted, Number)
	HeadTheSubjects = Plain(Note("head-the-subjects",
		"If it lists the subjects, head their column participant_id."))
)
