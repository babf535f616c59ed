"""Prints autism's effect on each block of a protocol, from one regression of all subjects with a term for each site.

Usage: peer_pooled.py PROTOCOL SITE_FOLDER...
"""

import csv
import json
import sys

import numpy as np

with open(sys.argv[1]) as file:
    networks = json.load(file)["networks"]
labels, folders = np.array(networks["labels"]), sys.argv[2:]
rows, columns = np.tril_indices(len(labels), -1)
low, high = np.minimum(labels[rows], labels[columns]), np.maximum(labels[rows], labels[columns])
blocks = sorted(set(zip(low, high)))
design, values = [], []
for folder in folders:
    with open(f"{folder}/participants.tsv") as file:
        for subject in csv.DictReader(file, delimiter="\t"):
            run = np.load(f"{folder}/runs/{subject['participant_id']}_timeseries.npy").astype(float)
            edges = np.arctanh(np.corrcoef(run.T)[rows, columns])
            values.append([edges[(low == a) & (high == b)].mean() for a, b in blocks])
            sites = [folder == other for other in folders]
            design.append([subject["group"] == "autism", float(subject["age"]), float(subject["mean_fd"]), *sites])
print(*np.linalg.lstsq(np.array(design, float), np.array(values), rcond=None)[0][0])
