package notice

// The notices on the model of a task.
var (
	TaskNeedsEvents = Plain(Refuse("task-needs-events",
		"The response to the task cannot be removed without this run’s events and its TR. Add its one events file, and give the TR."))
	PeaksOfTheseData = Plain(Warn("peaks-of-these-data",
		"Its regions are peaks of activation. If those were found in these same runs, any contrast or boundary of activation here is circular, and no new finding. Regress the task out to see what holds beyond co-activation."))
	RegressionMakesChanges = With1(Warn("regression-makes-changes",
		"Regressing the task out makes changes of its own in these data, as copies with random timing show. That removed %s, and any that remains may be an artefact too. Report only those that are also found without the regression.").On(Omission),
		Count("change"))
	ResponseRemains = Plain(Warn("response-remains",
		"Activation still changes, so the regression has not removed all of the response to the task. Cues or trials that the events do not list are a usual cause.").On(Omission))
	SeriesBesideImages = Plain(Skip("series-beside-images",
		"Skipped: it is no image, and activation is found in images."))
	NoVoxelVaries = Plain(Refuse("no-voxel-varies",
		"No voxel of its brain or of the mask varies over time. Check the image and the mask."))
	EmptyMask = Plain(Refuse("empty-mask",
		"As a mask it holds none of the runs’ voxels. Give one in the runs’ space that is above zero in the brain."))
	BlankVolume = With1(Refuse("blank-volume",
		"Its frame %d is blank. List the blank frames in a file of outliers, or give the image as it was before censoring."),
		Number)
	WeakContrast = With2(Warn("weak-contrast",
		"Drifts and confounds resemble the contrast %s, and multiply its variance by %.0f. Slow blocks need a lower high-pass, and a condition against rest needs time at rest."),
		Quoted, Decimal)
	NotUsedInActivation = Plain(Note("not-used-in-activation",
		"A low-pass filter and the preset task bear only on region series, and are not used in this model."))
	NotInTemplateSpace = Plain(Warn("not-in-template-space",
		"Its name or its header says that it is not in MNI space. Peaks then get no anatomical names, and subjects can be compared only if all are in one space."))
	WithoutLevel = Plain(Note("without-level",
		"Its values lie around zero, so all voxels that vary are taken for brain, and effects are in its own unit and not in percent."))
	SmallSharedMask = With1(Warn("small-shared-mask",
		"The voxels that all subjects have are only %.0f%% of a usual subject’s. Check that the images share a space and cover the brain."),
		Decimal)
)
