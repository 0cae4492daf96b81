"""Prints the size, area and triangle count of the sample meshes named, read without Bridgewave."""
import json
import re
import sys
from pathlib import Path

import numpy as np


def obj_faces(data):
    rows = [line.split() for line in data.decode().splitlines() if line.strip()]
    vertices = np.array([row[1:4] for row in rows if row[0] == "v"], float)
    return [vertices[[int(word.split("/")[0]) - 1 for word in row[1:]]] for row in rows if row[0] == "f"]


def stl_faces(data):
    return list(np.frombuffer(data, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")], offset=84)["corners"])


def ply_faces(data):
    """For files of float vertex properties and triangles, as the samples are."""
    header, body = data.split(b"end_header\n", 1)
    count = int(re.search(rb"element vertex (\d+)", header)[1])
    width = header.count(b"property float")
    if b"ascii" in header:
        words = np.array(body.split(), float)
        vertices, faces = words[: count * width], words[count * width :].reshape(-1, 4)[:, 1:].astype(int)
    else:
        vertices = np.frombuffer(body, "<f4", count * width)
        faces = np.frombuffer(body, [("count", "u1"), ("corners", "<u4", 3)], offset=vertices.nbytes)["corners"]
    return list(vertices.reshape(count, width)[:, :3][faces])


READERS = {".obj": obj_faces, ".stl": stl_faces, ".ply": ply_faces}
faces = [face.astype(float) for path in map(Path, sys.argv[1:]) for face in READERS[path.suffix](path.read_bytes())]
print(json.dumps({
    "size": np.ptp(np.concatenate(faces), axis=0).tolist(),
    "area": sum(np.linalg.norm(np.cross(face, np.roll(face, 1, axis=0)).sum(axis=0)) / 2 for face in faces),
    "triangles": sum(len(face) - 2 for face in faces),
}))
