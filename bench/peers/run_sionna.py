"""Times Sionna RT on one link, or on a map if the job has a grid: run_sionna.py JOB.json SAMPLES SEEDS. Prints a `Trial` of trial.ts as JSON."""

import json
import resource
import sys
import time

began = time.perf_counter()
MEMORY_CAP_BYTES = 14 * 2**30
resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP_BYTES, MEMORY_CAP_BYTES))

import numpy as np
import sionna.rt as rt
import mitsuba as mi

with open(sys.argv[1], encoding="utf-8") as file:
    job = json.load(file)
samples, seeds = int(sys.argv[2]), int(sys.argv[3])

scene = rt.load_scene()
objects = []
for material in job["materials"]:
    count = len(material["positions"]) // 3
    mesh = mi.Mesh("mesh-" + material["name"], count, count // 3)
    parameters = mi.traverse(mesh)
    parameters["vertex_positions"] = mi.Float(np.array(material["positions"], dtype=np.float32))
    parameters["faces"] = mi.UInt32(np.arange(count, dtype=np.uint32))
    parameters.update()
    radio = rt.ITURadioMaterial(material["name"], material["preset"], material["thickness"], material["scattering"])
    objects.append(rt.SceneObject(mi_mesh=mesh, name="object-" + material["name"], radio_material=radio))
scene.edit(add=objects)
scene.frequency = job["frequencyGhz"] * 1e9
scene.tx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="V")
scene.rx_array = rt.PlanarArray(num_rows=1, num_cols=1, pattern="iso", polarization="VH")
scene.add(rt.Transmitter("tx", job["tx"]))
scene.add(rt.Receiver("rx", job["rx"]))
solver = rt.PathSolver()
map_solver = rt.RadioMapSolver()
straight_ns = np.linalg.norm(np.subtract(job["tx"], job["rx"])) / 0.299792458


def profile(seed):
    paths = solver(
        scene,
        max_depth=job["maxOrder"],
        samples_per_src=samples,
        max_num_paths_per_src=4 * samples,
        diffuse_reflection=True,
        seed=seed,
    )
    delay_ns = paths.tau.numpy().ravel() * 1e9
    power = sum(np.square(part.numpy().astype(np.float64)) for part in paths.a).reshape(-1, delay_ns.size).sum(0)
    bins = np.floor(np.maximum(delay_ns - straight_ns, 0) / job["binNs"]).astype(int)
    kept = (delay_ns > 0) & (bins < job["bins"])
    return np.bincount(bins[kept], power[kept], job["bins"]).tolist()


def radio_map(seed):
    grid = job["grid"]
    found = map_solver(
        scene,
        center=grid["centre"],
        orientation=[0, 0, 0],
        size=grid["size"],
        cell_size=[grid["stepM"]] * 2,
        samples_per_tx=samples,
        max_depth=job["maxOrder"],
        diffuse_reflection=True,
        seed=seed,
    )
    return found.path_gain.numpy().ravel().tolist()


solve = radio_map if "grid" in job else profile
solve(1000)
cold_ms = 1000 * (time.perf_counter() - began)
solve(1001)
times_ms, profiles = [], []
for seed in range(1, seeds + 1):
    start = time.perf_counter()
    profiles.append(solve(seed))
    times_ms.append(1000 * (time.perf_counter() - start))
peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
print(json.dumps({"coldMs": cold_ms, "timesMs": times_ms, "profiles": profiles, "peakMb": peak_mb}))
