"""Prints the seconds that hmmlearn takes for 50 iterations with four states and full covariances.

Usage: peer_timing.py RUN.tsv...
"""

import sys
import time

import numpy as np
from hmmlearn.hmm import GaussianHMM
from threadpoolctl import threadpool_limits

runs = [np.loadtxt(name, skiprows=1) for name in sys.argv[1:]]
standardised = np.vstack([(run - run.mean(0)) / run.std(0) for run in runs])
model = GaussianHMM(4, covariance_type="full", n_iter=50, tol=-np.inf, random_state=1)
with threadpool_limits(1):
    start = time.perf_counter()
    model.fit(standardised, [len(run) for run in runs])
    print(time.perf_counter() - start)
