"""Reads exported files back and compares them with the JSON beside them: exports.py result|friis|map STEM"""
import csv
import json
import sys

import numpy as np
import scipy.io
import skrf

kind, stem = sys.argv[1:]
with open(f"{stem}.json", encoding="utf-8") as file:
    truth = json.load(file)


def complex_of(samples):
    return np.array(samples["real"]) + 1j * np.array(samples["imaginary"])


def grid(start, step, values):
    return start + step * np.arange(len(values))


def masked(arrays, name, values):
    """Pairs for a quantity that may be null."""
    expected = np.array(values, float)
    yield arrays[name].reshape(expected.shape), np.nan_to_num(expected)
    yield arrays[f"{name}Valid"].reshape(expected.shape), ~np.isnan(expected)


def result_pairs(arrays):
    links = truth["links"]
    for name in ("tx", "rx", "lineOfSight", "referenceNs"):
        yield arrays[name].ravel(), [link[name] for link in links]
    for name in links[0]["stats"]:
        yield from masked(arrays, name, [link["stats"][name] for link in links])
    for i, link in enumerate(links):
        pdp, response = link["pdp"], link["frequencyResponse"]
        rows = {"pdpPower": pdp["power"], "frequencyResponse": complex_of(response), "waveform": complex_of(link["waveform"])}
        if "cir" in link:
            rows["cir"] = complex_of(link["cir"])
        for name, values in rows.items():
            yield arrays[name][i, : int(arrays[f"{name}Count"].ravel()[i])], values
        if "standardError" in pdp:
            yield arrays["pdpStandardError"][i, : len(pdp["power"])], pdp["standardError"]
        yield arrays["pdpDelayNs"][i, : len(pdp["power"])], grid(pdp["startNs"], pdp["stepNs"], pdp["power"]).round(12)
        own = arrays["pathLink"].ravel() == i
        yield arrays["pathDelayNs"].ravel()[own], [path["delayNs"] for path in link["paths"]]
        yield arrays["pathAmplitude"].ravel()[own], [complex(*path["amplitude"]) for path in link["paths"]]
    if "track" in links[0]:
        yield from masked(arrays, "timeS", [link["track"]["timeS"] for link in links])
        yield from masked(arrays, "angleDeg", [link["ranging"]["angleDeg"] for link in links])
        yield from masked(arrays, "rangeErrorP90M", [link["ranging"]["errorQuantilesM"]["p90"] for link in links])
        yield arrays["pathDopplerHz"].ravel(), [path["dopplerHz"] for link in links for path in link["paths"]]
        yield arrays["elementCir"], [complex_of(pair["cir"]) for link in links for pair in link["elements"]]
    yield arrays["pathPointsM"].ravel(), np.ravel([point for link in links for path in link["paths"] for point in path["points"]])


def map_pairs(arrays):
    shape = (len(truth["layers"]), len(truth["y"]), len(truth["x"]))
    yield arrays["pathGainDb"].shape, shape
    for name in ("x", "y"):
        yield arrays[name].ravel(), truth[name]
    for name in ("pathGainDb", "rmsDelaySpreadNs"):
        yield from masked(arrays, name, [layer[name] for layer in truth["layers"]])


def array_pairs(arrays):
    yield json.loads(arrays["settings"].item()) == truth["settings"], True
    yield arrays["bridgewave"].item(), truth["bridgewave"]
    yield from (map_pairs if kind == "map" else result_pairs)(arrays)


def csv_pairs():
    with open(f"{stem}.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    yield rows[0]["bridgewave"], truth["bridgewave"]
    if kind == "map":
        yield [float(row["pathGainDb"] or 0) for row in rows], [gain or 0 for layer in truth["layers"] for gain in layer["pathGainDb"]]
    else:
        yield [float(row["power"]) for row in rows], [power for link in truth["links"] for power in link["pdp"]["power"]]


def exact(what, pairs):
    pairs = list(pairs)
    wrong = sum(not np.array_equal(found, expected) for found, expected in pairs)
    return what, wrong == 0, f"{len(pairs) - wrong} of {len(pairs)} arrays are identical"


def touchstone(what, expected_at, tolerance):
    network = skrf.Network(f"{stem}.s2p")
    expected = expected_at(network.f / 1e9)
    error = float(np.abs(network.s[:, 1, 0] - expected).max() / np.abs(expected).max())
    return what, error < tolerance, f"{len(network.f)} frequencies, relative error {error:.1e}"


def from_json(_):
    link = truth["links"][0]
    response = link["frequencyResponse"]
    ghz = grid(response["startGhz"], response["stepGhz"], response["real"])
    return complex_of(response) * np.exp(-2j * np.pi * ghz * link["referenceNs"])


def friis(ghz):
    wavelength, distance = 0.299792458 / ghz, 10
    return wavelength / (4 * np.pi * distance) * np.exp(-2j * np.pi * distance / wavelength)


def read_mat():
    arrays = scipy.io.loadmat(f"{stem}.mat")
    return {**arrays, **{name: np.array([cell.item() for cell in arrays[name].ravel()]) for name in ("tx", "rx") if name in arrays}}


if kind == "friis":
    findings = [touchstone("S21 is the free-space closed form", friis, 1e-3)]
else:
    findings = [
        exact("NumPy reads .npz", array_pairs(np.load(f"{stem}.npz", allow_pickle=False))),
        exact("SciPy reads .mat", array_pairs(read_mat())),
        exact("Python reads .csv", csv_pairs()),
    ]
    if kind == "result":
        findings.append(touchstone("scikit-rf reads .s2p", from_json, 1e-8))
print(json.dumps(findings))
