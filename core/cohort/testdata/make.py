"""Writes small random images, and nibabel.json: the series that nibabel, SciPy and NumPy extract from them."""

import json

import nibabel as nib
import numpy as np
from nibabel.affines import apply_affine, from_matvec
from nibabel.eulerangles import euler2mat
from nibabel.processing import resample_from_to
from scipy import ndimage

rng = np.random.default_rng(1)
SHAPE, FRAMES, RADIUS = (11, 12, 9), 12, 6
CENTRES = [[-6, 2, 0], [7, -5, 3], [0.5, 9, -6]]


def centred(matrix, shape):
    return from_matvec(matrix, -matrix @ ((np.array(shape) - 1) / 2) + [0.3, 0.1, -0.2])


def run(kind, matrix, dtype, order="<", form="sform", masked=False):
    data = 900 + 30 * rng.normal(size=(*SHAPE, 1)) + 8 * rng.normal(size=(*SHAPE, FRAMES))
    data += 4 * rng.normal(0.4, 1, size=(*SHAPE, 1)) * rng.normal(size=FRAMES)
    if masked:
        data[rng.random(SHAPE) < 0.2] = np.nan
    image = kind(data, None, kind.header_class(endianness=order))
    image.set_data_dtype(dtype)
    image.set_qform(centred(matrix, SHAPE), 1)
    image.set_sform(centred(matrix, SHAPE) if form == "sform" else None, 4 if form == "sform" else 0)
    return image


def summaries(voxels):
    voxels = voxels[np.isfinite(voxels).all(axis=1)].T
    mean = voxels.mean(axis=1)
    u, s, _ = np.linalg.svd(voxels - voxels.mean(axis=0), full_matrices=False)
    first = u[:, 0] * s[0] / np.sqrt(voxels.shape[1])
    return {"mean": mean, "eigenvariate": first * np.sign(np.corrcoef(first, mean)[0, 1])}


oblique = euler2mat(0.3, -0.2, 0.25) @ np.diag([2.5, 2.5, 3.2])
runs = {
    "plain.nii.gz": run(nib.Nifti1Image, np.diag([3.0, 3, 3]), "i2"),
    "flipped.nii.gz": run(nib.Nifti1Image, np.diag([-3.0, 3, 3]), "f4", masked=True),
    "oblique.nii": run(nib.Nifti1Image, oblique, "i2", ">"),
    "qform.nii.gz": run(nib.Nifti2Image, oblique @ np.diag([-1, 1, 1]), "u2", ">", "qform"),
}
atlases = {}
for name, size, shape in [("fine.nii.gz", 1.3, (27, 29, 23)), ("coarse.nii.gz", -4.1, (9, 10, 8))]:
    affine = centred(np.diag([size, abs(size), abs(size)]), shape)
    points = apply_affine(affine, np.indices(shape).transpose(1, 2, 3, 0))
    labels = np.array([3, 20, 7])[np.linalg.norm(points[..., None, :] - CENTRES, axis=-1).argmin(axis=-1)]
    atlases[name] = nib.Nifti1Image(np.pad(labels[1:-1, 1:-1, 1:-1], 1).astype("i2"), affine)
field = ndimage.gaussian_filter(rng.normal(size=(16, 16, 12)), 1)
zmap = nib.Nifti1Image((field / field.std()).astype("f4"), centred(np.diag([-2.0, 2, 2]), field.shape))
for name, image in {**runs, **atlases, "map.nii.gz": zmap}.items():
    nib.save(image, name)

cases = []
for name in runs:
    image = nib.load(name)
    data = image.get_fdata()
    points = apply_affine(image.affine, np.indices(SHAPE).transpose(1, 2, 3, 0))
    masks = {"": [np.linalg.norm(points - c, axis=-1) <= RADIUS for c in CENTRES]}
    for atlas in atlases:
        labels = resample_from_to(nib.load(atlas), (SHAPE, image.affine), order=0).get_fdata()
        masks[atlas] = [labels == label for label in (3, 7, 20)]
    for atlas, regions in masks.items():
        for summary in ("mean", "eigenvariate"):
            nodes = [summaries(data[mask])[summary].round(9).tolist() for mask in regions]
            cases.append({"image": name, "atlas": atlas, "summary": summary, "nodes": nodes})

zmap, peaks = nib.load("map.nii.gz"), {}
for sign in (1, -1):
    z, taken = sign * zmap.get_fdata(), []
    maxima = np.argwhere((z == ndimage.maximum_filter(z, 3, mode="nearest")) & (z >= 1.5))
    for point in apply_affine(zmap.affine, sorted(maxima, key=lambda at: -z[tuple(at)])):
        if all(np.linalg.norm(point - other) >= 13 for other in taken):
            taken.append(point)
    peaks[1.5 * sign] = np.array(taken[:6]).tolist()

with open("nibabel.json", "w") as out:
    json.dump({"nibabel": nib.__version__, "centres": CENTRES, "cases": cases, "peaks": peaks}, out)
