package notice

// The notices on images and their regions.
var (
	SpeckledAtlas = Plain(Warn("speckled-atlas",
		"Its labels are scattered like the grey levels of a scan. Check on the slices that it is an atlas."))
	OnlyTableOfNames = Plain(Warn("only-table-of-names",
		"It is not named like the atlas, and names its regions as the only table of names. Check that it belongs to this version of the atlas."))
	AtlasWithoutNames = Plain(Note("atlas-without-names",
		"Its regions are named by their labels. For names, add its table of labels and names."))
	NamesInOrder = Plain(Note("names-in-order",
		"It has no labels, so its rows were taken to be the atlas’s regions in the order of theirs."))
	NamesOfOtherCount = With2(Warn("names-of-other-count",
		"Not used. Its rows do not match the atlas’s labels: it lists %s without labels, and the atlas has %d. Give a table with each region’s label and name."),
		Count("name"), Number)
	NamesOfOtherAtlas = With3(Warn("names-of-other-atlas",
		"Not used. Its rows do not match the atlas’s labels: it has %d rows, with %d of the %d labels. Give the table of this atlas."),
		Number, Number, Number)
	NamesFromZero = Plain(Warn("names-from-zero",
		"Not used. It counts from 0 and lacks the atlas’s last label, so its names may be off by one. Give each row the value that its region has in the atlas."))
	TwoLabelColumns = With2(Warn("two-label-columns",
		"Columns %d and %d could both hold the labels, and column %[1]d was used. If the names are wrong, delete it."),
		Number, Number)
	NamesLackLabels = With1(Warn("names-lack-labels",
		"It lacks %s of the atlas, whose regions are named by number. Check that it is the table of this atlas."),
		Count("label"))
	AtlasLacksLabels = With1(Warn("atlas-lacks-labels",
		"It lists %s that the atlas lacks. Check that it is the table of this atlas."),
		Count("label"))
	NamesByLabels = With1(Note("names-by-labels",
		"It names the atlas’s regions, by the labels in its column %d."),
		Number)
	RegionsNotAmongFiles = Plain(Refuse("regions-not-among-files",
		"It is chosen for the regions, and is not among the files. Add it, or choose others."))
	RadiiNotUsed = With1(Warn("radii-not-used",
		"Its column of radii is not used: all spheres have %g mm. For regions of several sizes, give an atlas."),
		Decimal)
	PeaksFound = With4(Note("peaks-found",
		"It gives %s beyond %g and at least %g mm apart, of at most %d that were asked for."),
		Count("peak"), Decimal, Decimal, Number)
	SpheresOverlap = With3(Warn("spheres-overlap",
		"Spheres overlap in %s, such as %s and %s. Shared voxels make their series correlate: take a smaller radius, or leave one of each out."),
		Count("pair"), Quoted, Quoted)
	ImageNeedsRegions = Plain(Warn("image-needs-regions",
		"An image needs regions to give time series. Choose an atlas, spheres at coordinates or at a map’s peaks, or the paper’s 35."))
	EmptyRegions = With2(Warn("empty-regions",
		"%s empty, and left out: %s. They lie outside the image, or between its voxels’ centres. Check on the slices that image and regions share a space."),
		Count("region"), QuotedList(8))
	PoorlyCoveredRegions = With2(Warn("poorly-covered-regions",
		"%s less than half covered by signal: %s. Check on the slices that image and regions share a space, and leave out those that miss the brain."),
		Count("region"), QuotedList(8))
	OtherSpace = Plain(Warn("other-space",
		"It is named as lying in another space than MNI, where regions mostly are. Check that yours are in its space, or give the image in MNI space."))
	ImageNotBold = Plain(Skip("image-not-bold",
		"Skipped. Its subject has images that end in _bold, and it is not named as one."))
	ImagesInPlaceOfSeries = Plain(Skip("images-in-place-of-series",
		"Skipped. Regions were chosen, so its subject’s images are read in its place."))
	EarlierStage = Plain(Skip("earlier-stage",
		"Skipped. It is named as an earlier stage of another image."))
	StagesByPrefix = Plain(Warn("stages-by-prefix",
		"Some images differ only by SPM’s prefixes, and the last stage of each is read. If that is wrong, give only the images that you want."))
	StagesBySuffix = Plain(Warn("stages-by-suffix",
		"Some images are named like others with more at the end, as two stages of one run are, and all are read. If so, give only one of each."))
	GivesNoRegions = Plain(Skip("gives-no-regions",
		"Skipped. It gives no regions."))
	NotFunctional = Plain(Skip("not-functional",
		"Skipped. It is not named as a functional run."))
	SeveralVolumes = With1(Refuse("several-volumes",
		"It has %d volumes, and regions come from a single one. For a probabilistic atlas, give its map of the likeliest labels."),
		Number)
	AtlasChanged = Plain(Refuse("atlas-changed",
		"The atlas has changed since it was read. Add it again."))
	NoOverlap = Plain(Refuse("no-overlap",
		"It does not overlap any of the regions, or holds no signal there. Give images and regions in one space, such as MNI; the slices show where each lies."))
	ScannerSpace = Plain(Warn("scanner-space",
		"Its header says that it lies in the scanner’s space, and not in a template’s. Some programs leave it so after normalising: check on the slices that it is in the regions’ space."))
	NoAffine = Plain(Refuse("no-affine",
		"Its header has neither an sform nor a qform, so it does not say where its voxels lie, or which side is left. Save it again with one."))
	NoNameColumn = Plain(Refuse("no-name-column",
		"It has no column of names. Give a table with each region’s label and name, or leave it out."))
	EmptyImage = Plain(Refuse("empty-image",
		"It is empty. Copy it again, or leave it out. A kept study has only the images that it used.").On(Emptiness))
	AffinesDisagree = Plain(Warn("affines-disagree",
		"Its sform and its qform disagree on which side is left, and the sform was used. Check that, and mend the header."))
	NotALabel = With1(Refuse("not-a-label",
		"It has the value %.4g, and an atlas has only whole numbers from 0 up. Give an atlas of labels, resampled by nearest neighbour if at all; or take this map’s peaks."),
		Decimal)
	TooManyLabels = With1(Refuse("too-many-labels",
		"It has more than %d different values, so it is no atlas that can be analysed. Give one with fewer labels."),
		Number)
	NoLabels = Plain(Refuse("no-labels",
		"It holds only zeros, and so no region. Give an atlas of labels."))
	NoPeak = With2(Refuse("no-peak",
		"No voxel reaches the threshold of %g: the furthest is %.3g. Choose a threshold nearer to 0, or another map."),
		Decimal, Decimal)
	RegionTooLarge = Plain(Refuse("region-too-large",
		"A region has too many voxels for an eigenvariate over so many frames. Take the mean, or smaller regions."))
	FlatPeaks = With1(Warn("flat-peaks",
		"It is flat at %d of its peaks, as a mask or a map of clusters is, so their places are arbitrary. Give the statistic’s own map."),
		Number)
	CheckTheSlices = Plain(Note("check-the-slices",
		"Check on the slices that image and regions share a space."))
	RegionsNotAnImage = Plain(Refuse("regions-not-an-image",
		"An atlas or a map must be a NIfTI image, named .nii or .nii.gz. Convert it, or choose another file."))
	PlacesNoSpheres = Plain(Refuse("places-no-spheres",
		"It places no spheres. Give a table with the columns name, x, y and z, in millimetres, and up to 4,000 rows."))
	TakenForAtlas = Plain(Note("taken-for-atlas",
		"It was taken for the regions, as the only atlas among the files. If that is wrong, choose others."))
	TakenForSpheres = With1(Note("taken-for-spheres",
		"It was taken for the regions, as the centres of spheres of %g mm. If that is wrong, choose others."),
		Decimal)
	SingleVolume = Plain(Refuse("single-volume",
		"It is a single volume, and a run needs a 4-D image. Join a run’s volumes into one file, as fslmerge -t does. If it is an atlas or a statistical map, choose it for the regions."))
	SingleVolumeSkipped = Plain(Skip("single-volume-skipped",
		"Skipped. It is a single volume, and a run needs a 4-D image. Join a run’s volumes into one file, as fslmerge -t does. If it is an atlas or a statistical map, choose it for the regions."))
)
