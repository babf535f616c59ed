"""Writes the samples with NumPy itself. Each holds 12*plane + 4*row + column - 5, or + 0 if unsigned."""

import numpy as np

values = np.arange(24).reshape(2, 3, 4)
for name, array, version in [
    ("f8", (values - 5).astype("<f8"), (1, 0)),
    ("f4-big-fortran", np.asfortranarray((values - 5).astype(">f4")), (2, 0)),
    ("f2", (values - 5).astype("<f2"), (3, 0)),
    ("i2-2d-fortran", np.asfortranarray((values[0] - 5).astype("<i2")), (1, 0)),
    ("i8-big", (values - 5).astype(">i8"), (1, 0)),
    ("u1", values.astype("u1"), (1, 0)),
]:
    with open(name + ".npy", "wb") as file:
        np.lib.format.write_array(file, array, version)
