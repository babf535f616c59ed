"""Writes samples with SciPy, hdf5storage and h5py. Arrays hold 0, 1, 2... column by column."""

import h5py
import hdf5storage
import numpy as np
import scipy.io
import scipy.sparse


def counting(*shape, dtype="f8"):
    return np.arange(np.prod(shape)).astype(dtype).reshape(shape, order="F")


cells = np.empty((2, 2), object)
cells[0, 0], cells[1, 0], cells[0, 1], cells[1, 1] = counting(1, 2), "é脳", np.zeros((0, 3)), counting(1, 1)
people = np.array([[("a", counting(1, 1)), ("b", counting(2, 1))]], [("name", "O"), ("age", "O")])
common = {"cells": cells, "complex": np.array([[1j]]), "flags": np.array([[True, False]]), "people": people, "small": counting(2, 3, dtype="i2")}
rows, sparse = np.array(["née", "ab "]), scipy.sparse.eye(2).tocsc()

scipy.io.savemat("scipy4.mat", {"complex": common["complex"], "rows": rows, "sparse": sparse, "small": common["small"]}, format="4")
scipy.io.savemat("scipy5.mat", common | {"rows": rows, "sparse": sparse})
scipy.io.savemat("scipy7.mat", common | {"rows": rows, "sparse": sparse}, do_compression=True)
hdf5storage.savemat("hdf5storage.mat", common, store_python_metadata=False, truncate_existing=True)


def mark(node, kind, **attributes):
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    for name, value in attributes.items():
        node.attrs["MATLAB_" + name] = value
    return node


def cell(group, name, *items):
    return mark(group.create_dataset(name, data=[[item.ref] for item in items], dtype=h5py.ref_dtype), "cell")


def chunked(file):
    options = dict(chunks=(2, 2, 3), compression="gzip", shuffle=True, fletcher32=True)
    mark(file.create_dataset("cube", data=counting(7, 5, 3).T, **options), "double")
    mark(file.create_dataset("huge", (8193, 8192), "u1", chunks=(1, 8)), "uint8")[0, 0] = 1
    lone = mark(file.create_group("lone"), "struct")
    cell(lone, "only", mark(file.create_dataset("#refs#/a", data=counting(2, 1, dtype=">f4")), "single"))
    mark(file.create_dataset("rows", data=np.array([[0xD83E, 97], [0xDDE0, 32]], "u2")), "char")
    mark(file.create_group("sparse"), "double", sparse=np.uint64(2))
    mark(file.create_dataset("table", data=counting(1, 6, dtype="u4")), "table", object_decode=np.int32(3))


def circle(file):
    loop = cell(file, "loop", file)
    loop[0, 0] = loop.ref


def doubling(file):
    """Each cell holds the one before it twice, for 2^30 values in all."""
    last = mark(file.create_dataset("#refs#/leaf", data=counting(1, 1)), "double")
    for i in range(30):
        last = cell(file, f"#refs#/{i}", last, last)
    file["tree"], file["usable"] = last, file["#refs#/leaf"]


for write in [chunked, circle, doubling]:
    with h5py.File(write.__name__ + ".mat", "w", userblock_size=512) as file:
        write(file)
    with open(write.__name__ + ".mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(9) + b"\x02IM")
