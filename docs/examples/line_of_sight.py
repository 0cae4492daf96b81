"""Trains a line-of-sight classifier on a dataset: python line_of_sight.py FOLDER"""

import hashlib
import json
import sys
from pathlib import Path

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import train_test_split


def load(folder, names):
    """The named arrays of a whole dataset, with the shards checked and joined."""
    manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    if not manifest["complete"]:
        sys.exit(f"{folder} is not complete. Run the sweep again.")
    parts = []
    for entry in manifest["shards"]:
        path = folder / entry["file"]
        if hashlib.sha256(path.read_bytes()).hexdigest() != entry["sha256"]:
            sys.exit(f"{path} is damaged. Run the sweep again.")
        with np.load(path) as shard:
            parts.append([shard[name] for name in names])
    return [np.concatenate(arrays) for arrays in zip(*parts)]


names = ["taps", "firstPathIndex", "detected", "lineOfSight"]
taps, first_path, detected, in_sight = load(Path(sys.argv[1]), names)
taps, first_path, in_sight = taps[detected], first_path[detected], in_sight[detected]

# Only what a chip knows: the power, in dBm, of 64 taps about the first path that it found.
window = first_path.astype(int)[:, None] + np.arange(-4, 60)
features = 20 * np.log10(np.abs(np.take_along_axis(taps, window, axis=1)))

train_x, test_x, train_y, test_y = train_test_split(features, in_sight, stratify=in_sight, random_state=1)
model = HistGradientBoostingClassifier(random_state=1).fit(train_x, train_y)
score = balanced_accuracy_score(test_y, model.predict(test_x))
print(f"{len(features)} channels, {in_sight.mean():.0%} with line of sight")
print(f"Balanced accuracy on {len(test_y)} held out: {score:.3f} (chance is 0.5)")
