"""Prints the state that hmmlearn gives each frame of some runs, a line a run.

Usage: peer_patterns.py STATES SEED RUN.npy...
"""

import sys

import numpy as np
from hmmlearn.hmm import GaussianHMM
from sklearn.decomposition import PCA

states, seed = int(sys.argv[1]), int(sys.argv[2])
runs = [np.load(name) for name in sys.argv[3:]]
lengths = [len(run) for run in runs]
standardised = np.vstack([(run - run.mean(0)) / run.std(0) for run in runs])
scores = PCA(12, random_state=seed).fit_transform(standardised)
model = GaussianHMM(states, covariance_type="full", n_iter=50, random_state=seed)
labels = model.fit(scores, lengths).predict(scores, lengths)
for own in np.split(labels, np.cumsum(lengths)[:-1]):
    print(*own)
