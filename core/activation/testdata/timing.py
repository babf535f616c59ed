"""Prints the seconds that nilearn takes on one thread for the z map of the run in FOLDER."""

import os
import sys
import time
import warnings

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pandas
from nilearn.glm.first_level import FirstLevelModel

warnings.simplefilter("ignore")
start = time.perf_counter()
model = FirstLevelModel(t_r=0.72, hrf_model="spm", high_pass=0.01, smoothing_fwhm=float(sys.argv[2]) or None)
model.fit(sys.argv[1] + "/sub-1_bold.nii.gz", pandas.read_table(sys.argv[1] + "/sub-1_events.tsv"))
model.compute_contrast("hard - easy")
print(time.perf_counter() - start)
