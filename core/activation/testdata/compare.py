"""Holds the maps in FOLDER/ours against nilearn's for the runs in FOLDER, smoothed by FWHM."""

import sys
import warnings
from pathlib import Path

import nibabel
import numpy
import pandas
from nilearn.glm.first_level import FirstLevelModel
from nilearn.glm.second_level import SecondLevelModel

warnings.simplefilter("ignore")
folder, fwhm = Path(sys.argv[1]), float(sys.argv[2]) or None
runs = sorted(folder.glob("*_bold.nii"))
first = nibabel.load(runs[0])
inside = first.get_fdata()[..., 0] > 0
mask = nibabel.Nifti1Image(inside.astype("uint8"), first.affine)


def correlation(who: str, theirs: nibabel.Nifti1Image) -> float:
    ours = nibabel.load(folder / "ours" / f"{who}_stat-z_statmap.nii.gz")
    assert numpy.array_equal(ours.affine, first.affine)
    assert numpy.allclose(ours.get_qform(), first.affine)
    return numpy.corrcoef(ours.get_fdata()[inside], theirs.get_fdata()[inside])[0, 1]


effects, each = [], []
for run in runs:
    model = FirstLevelModel(t_r=2, hrf_model="spm", high_pass=0.01, mask_img=mask, smoothing_fwhm=fwhm)
    model.fit(run, pandas.read_table(str(run).replace("bold.nii", "events.tsv")))
    maps = model.compute_contrast("hard - easy", output_type="all")
    effects.append(maps["effect_size"])
    each.append(correlation(run.name[:6], maps["z_score"]))
group = SecondLevelModel(mask_img=mask).fit(effects, design_matrix=pandas.DataFrame({"mean": [1] * len(runs)}))
together = correlation("group", group.compute_contrast("mean"))
print(f"runs correlate {min(each):.4f} at least, and the group {together:.4f}")
sys.exit(int(min(*each, together) < 0.99))
