"""Writes scipy.json: one simulated run, and what SciPy and NumPy make of it under several settings."""

import json

import numpy as np
import scipy
from scipy import signal


def clean(values, kept, confounds, detrend, high, low, tr):
    """Returns the kept frames of the cleaned values."""
    time = np.arange(len(kept))
    x = np.column_stack([np.interp(time, time[kept], c[kept]) for c in [*values.T, *confounds]])
    spread = x[kept].std(axis=0)
    if detrend:
        x = x - np.polynomial.polynomial.polyval(time, np.polynomial.polynomial.polyfit(time[kept], x[kept], 1)).T
    if high or low:
        band, kind = ([high, low], "bandpass") if high and low else (high, "highpass") if high else (low, "lowpass")
        x = signal.sosfiltfilt(signal.butter(5, band, kind, fs=1 / tr, output="sos"), x, axis=0)
    x = x[kept] - x[kept].mean(axis=0)
    nodes = values.shape[1]
    y, design = x[:, :nodes], x[:, nodes:]
    design = design[:, (spread[nodes:] > 0) & (design.std(axis=0) > 1e-9 * spread[nodes:])]
    design = np.column_stack([np.ones(len(y)), design / design.std(axis=0)])
    return y - design @ np.linalg.lstsq(design, y, rcond=1e-9)[0]


def main():
    rng = np.random.default_rng(1)
    frames = 150
    time = np.arange(frames)
    motion = np.round(rng.normal(size=(2, frames)).cumsum(axis=1) * 100)
    tissue = np.round(9000 + 20 * rng.normal(size=frames) + 0.3 * time)
    confounds = {
        "shift": motion[0] * 1e6,
        "turn": motion[1] / 2**40,
        "tissue": tissue,
        "tissue squared": tissue**2,
        "sum": motion[0] + 2 * motion[1] - tissue,
        "constant": np.full(frames, 0.125),
        "line": 5.0 + time,
        "spike": 1.0 * (time == 40),
    }
    values = np.column_stack([
        np.round(10000 + 30 * rng.normal(size=frames) + 0.5 * time + 0.05 * motion[0] + 0.7 * (tissue - 9000), 2),
        np.round(rng.normal(size=frames) + np.sin(time / 5) + 0.002 * motion[1], 4),
    ])
    independent = ["shift", "turn", "tissue", "tissue squared"]
    collinear = [*confounds, "tissue"]
    gaps, ends = [17, 40, 41, 42, 43, 99, 101], [0, 1, 2, 40, 77, 78, 148, 149]
    cases = []
    for name, detrend, high, low, tr, censored, used in [
        ("mean only", False, 0, 0, 0, [], []),
        ("detrend", True, 0, 0, 0, ends, []),
        ("high-pass", False, 0.008, 0, 0.72, [], []),
        ("low-pass", False, 0, 0.1, 2, ends, []),
        ("low-pass near Nyquist", False, 0, 0.249, 2, [], []),
        ("band-pass", False, 0.01, 0.1, 0.72, [], []),
        ("wide band", True, 0.001, 0.69, 0.72, gaps, []),
        ("narrow band", False, 0.04, 0.07, 2, [], []),
        ("collinear", False, 0, 0, 0, gaps, collinear),
        ("collinear, detrend", True, 0, 0, 0, ends, collinear),
        ("all, TR 0.72", True, 0.009, 0.15, 0.72, ends, independent),
        ("all, TR 2", True, 0.01, 0.1, 2, gaps, collinear),
        ("high-pass, TR 2", True, 1 / 128, 0, 2, ends, independent),
    ]:
        want = clean(values, ~np.isin(time, censored), [confounds[c] for c in used], detrend, high, low, tr)
        steps = {"Detrend": detrend, "HighPass": high, "LowPass": low, "TR": tr}
        cases.append({"Name": name, "Steps": steps, "Censored": censored, "Confounds": used,
                      "Want": [float(f"{v:.14g}") for v in want.ravel()]})
    with open("scipy.json", "w") as file:
        json.dump({"SciPy": scipy.__version__, "Nodes": 2, "Values": values.ravel().tolist(),
                   "Confounds": {k: v.tolist() for k, v in confounds.items()}, "Cases": cases},
                  file, separators=(",", ":"))
        file.write("\n")


if __name__ == "__main__":
    main()
