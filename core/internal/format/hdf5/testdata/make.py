"""Writes the samples with h5py. Every array holds 0, 1, 2... with the last axis fastest."""

import h5py
import numpy as np


def counting(*shape, dtype="<f8"):
    return np.arange(np.prod(shape)).reshape(shape).astype(dtype)


def compact(group, name, array):
    settings = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    settings.set_layout(h5py.h5d.COMPACT)
    group.create_dataset(name, data=array, dcpl=settings)


for name, libver in [("earliest", "earliest"), ("v108", ("v108", "v108"))]:
    with h5py.File(name + ".h5", "w", libver=libver, userblock_size=512) as file:
        plain = file.create_dataset("plain", data=counting(2, 3, dtype=">i2"))
        compact(file, "compact", counting(4, dtype="u1"))
        file.create_dataset("edges", data=counting(3, 5, 7), chunks=(2, 2, 3), compression="gzip", shuffle=True, fletcher32=True)
        file.create_dataset("tall", data=counting(131, dtype="u1"), chunks=(2,))  # a B-tree of two levels
        file["references"] = np.array([plain.ref, file.ref], dtype=h5py.ref_dtype)
        file["soft"] = h5py.SoftLink("/plain")
        # Added last, these need a continuation of the header.
        plain.attrs["fixed"] = np.bytes_("double")
        plain.attrs["varying"] = ["one", "", "three"]
        plain.attrs["number"] = np.array(258, ">u4")

with h5py.File("refused.h5", "w", libver=("v108", "v108")) as file:
    file.create_dataset("LZF", data=counting(4), compression="lzf")
    file.create_dataset("never written", (4,), "f8")
    file.create_dataset("parts that were never", (4,), "f8", chunks=(2,))[2:] = 1
    file.create_dataset("another file", (4,), "f8", external=[("absent", 0, 32)])
    file.create_dataset("more than 1 GB", (1 << 20, 1 << 20), "f8", chunks=(1, 1))
    crowd, labelled = file.create_group("dense link"), file.create_group("dense attribute")
    for i in range(9):
        crowd[str(i)] = file
        labelled.attrs[str(i)] = i

with h5py.File("latest.h5", "w", libver="latest") as file:
    file["plain"] = counting(2, 3)
    file.create_dataset("chunk index", data=counting(4), chunks=(2,))
