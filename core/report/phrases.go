package report

import "slices"

// phrases are the parts of notices that a numbered export repeats. In them # stands for
// numbers, which are kept, and * for any text, which is not. A notice that holds none of
// them keeps its level and its files, and points to the key.
var phrases = []string{
	// Runs and their values.
	"Shorter than the # frames of *. Runs are aligned at their first frame, and fewer stand behind the end of the group curve",
	"The same values as *, so that run counts more than once",
	"Left out as censored, for holding only zeros or missing values: # (#)",
	"Single values are missing, the first at *. Their whole frames are left out",
	"Its values are far out in the first #, as before the scanner’s steady state",
	"Most nodes jump at frame #, as if two runs were joined there or the head moved",
	"Column # counts frames and starts again, so several runs seem to be joined in this file",
	"Its count of frames or time is uneven, and the rows were taken as following one another",
	"Its count of frames or time starts late, and its first row was taken as frame 1",
	"Its values begin in row #, without a header",
	"Rows were taken as frames and columns as #, but neighbouring nodes are more alike than neighbouring frames, as if the two were swapped",
	"Its values do not settle the order of its axes",
	"Neither names nor values settle which way they lie, so rows were taken as frames",
	"The values are smooth from row to row, so rows were taken as frames",
	"The values are smooth from column to column, so columns were taken as frames",
	"The frames that its file of outliers marks are left out as censored",
	"Skipped. It holds a single row or column",
	"Skipped. It is not the truth of all these runs",
	"No file is named *, so the choices for it were not applied",
	"The runs differ in their *. They are not mixed, and only * is read",
	"No run has *. Choose among",

	// Nodes.
	"# missing, and left out of every run",
	"# constant, and left out of every run",
	"A node is duplicated",
	"Flat for a whole window or longer: *. Correlations there were taken as 0, which can make a false peak",
	"Analysed as nodes, though named like nuisance signals",
	"Left out of every run, for being named like nuisance signals",
	"It has no node * to leave out",
	"Left out, as * lacks them",
	"Its nodes differ from those of *, so neither is used",
	"No brain is drawn",
	"Not used. It lists # and the runs have #, and their names do not match",
	"Not used. Its rows are not in the order of its index",
	"Not used. It has only some of the runs' names",
	"Its names are not those of the runs, so its rows were matched by order",

	// Images.
	"# empty, and left out",
	"# less than half covered by signal",
	"It is named as lying in another space than MNI",
	"Its sform and its qform disagree on which side is left, and the sform was used",
	"Spheres overlap in #",
	"It was taken for the regions",
	"Its labels are scattered like the grey levels of a scan",
	"Not used. Its rows do not match the atlas’s labels",
	"Not used. It counts from # and lacks the atlas’s last label",
	"Columns # and # could both hold the labels",
	"It is not named like the atlas, and names its regions as the only table of names",
	"Its header says that it lies in the scanner’s space",
	"It is flat at # of its peaks",
	"Its column of radii is not used",
	"Some images differ only by SPM’s prefixes, and the last stage of each is read",
	"Some images are named like others with more at the end",
	"It lacks # of the atlas, whose regions are named by number",
	"It lists # that the atlas lacks",
	"An image needs regions to give time series",
	"Its header gives a TR of # seconds and its sidecar #, which is used",

	// Confounds.
	"Not used, as its name fits several runs",
	"Not used. It has # rows, and * has # frames",
	"Both * and * could hold its confounds, so neither is used",
	"It marks first frames as not yet in the steady state. They are analysed unless you drop the first #",

	// Timing.
	"It gives a TR of # seconds",
	"Both * and * could be its sidecar, and their TRs differ",
	"Its TR of # seconds is implausible, and is not used",
	"Its files give a TR of # seconds, and the # that you gave is used",
	"Its TR is unknown or differs from the # seconds of *. Runs are averaged frame by frame",
	"A TR of # seconds is unusually long",
	"No events file fits its name, so its timing cannot be checked against the others’",
	"Its events differ from those of * in number or order, so no task blocks are drawn",
	"Its events differ from the other runs’ by up to # s, so no task blocks are drawn",
	"The runs’ events differ in time, by up to # s in this file. Their medians are used",
	"The last event begins at # s, after the runs end at # s",
	"The event at # s lasts until # s, long after the runs end at # s",
	"The events are in seconds and the TR is not known, so no task blocks are drawn and no state is named",

	// The analysis.
	"Runs without a label such as sub-01 in their paths were each taken for another subject",
	"The curve follows head motion: the two correlate # over the same windows. Its peaks and troughs may be movements",
	"With fewer than five runs, a boundary may be a change in only one of them",
	"The signals change within # of the runs’ ends, after frame #",
	"Two halves of the data agree on the networks with an index of only #, where 1 is the same",
	"No one kind of event fills two thirds of the frames of the state at #, so its name is only the likeliest",
	"No run has enough of frames # to #, so that segment has no network",
	"No run has enough of frames # to #, so the state at frame # has no network",
	"The same frames make #, which count once in conditions and contrasts",
	"The chains disagree on the communities of #: other labels fit about as well, and another seed may give them",
	"The communities of # change a great deal when subjects are resampled, and may be noise",
	"Fewer than three subjects stand behind #, so certainties and intervals are the model's own, and far too sure",
	"The held-out error of # still falls at the most communities that are tried",
	"The local-fit curve of # has hardly flattened by its end, so it does not settle the number of communities",
	"The contrast of * was left out",

	// Each run, and the participants.
	"Patterns that recur need at least # in all, so only each run’s own boundaries are given",
	"A change within # of an end is not counted among the own boundaries of #",
	"The patterns are given because their number was set, and do not pass both checks",
	"Two halves of the data agree on the patterns with an index of only #, where 1 is the same",
	"The pattern never changes in #. There the patterns tell runs apart",
	"No run stays in # for #, so its network is that of the frames where it is likeliest",
	"The runs are smooth in time: # frames count as one, so a run’s own boundaries under about # frames apart are missed",
	"Not used. It lists none of the runs’ subjects",
	"Not used, as several tables list participants",
	"Not used, as a short number would make one subject of runs that may be of two",
	"Its subject is not in *, and is left out of any comparison that needs that table",
	"Runs without sub- in their names were matched to it by a word of those",
	"It lists # without a run",
	"The comparison leaves out # for lack of a value or a session",
	"The comparison leaves out # in neither group",
	"The comparison cannot be told from a difference between sites",
	"The comparison has a value far from all others, which can decide its outcome",
	"The comparison takes a column of a few whole numbers as a quantity",
	"The comparison does not allow for head motion, which is known",
	"The comparison has no head motion from the runs’ own files",
	"The comparison goes with the runs’ number of frames that are kept",
	"The comparison goes with the runs’ TR",
	"The comparison goes with the subjects’ number of runs",
}

// formerPhrases are of notices that only the results of earlier releases hold.
var formerPhrases = []string{
	"Patterns that recur need at least #, so only each run’s own boundaries are given",
	"Two halves of the cohort agree on the patterns with an index of only #, where 1 is the same",
	"The runs are smooth in time: # frames count as one, so a run’s own visits under about # frames are missed or joined",
	"No boundary was found in #. Each of those is given whole to its nearest pattern, so its occupancy may show a stable difference, not time spent",
	"The contrast of * rests on #, with whom no p-value can reach 0.05",
}

var allPhrases = slices.Concat(phrases, formerPhrases)
