"""Time firmvol beside its peers, after checking that the answers agree. Run by `make bench`.

    python benchmarks/against_peers.py [--scales 1 10] [--tasks NAME ...]

Each side runs on one thread in a process of its own. Times are the best CPU seconds of several
runs, after one on the smallest size that pays for imports and compilation. Memory is the peak of
the whole process, data and imports included.
"""

import argparse
import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

for library in ("OMP", "OPENBLAS", "NUMBA", "RAYON"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

import numpy as np
from tasks import TASKS


def measure(name, side, scale):
    """The answer, CPU seconds and peak megabytes."""
    task = TASKS[name]
    call = getattr(task, side)
    call(task.data(1, np.random.default_rng(0)))
    data, seconds = task.data(scale, np.random.default_rng(0)), []
    while len(seconds) < 7 and sum(seconds) < 10:
        start = time.process_time()
        answer = call(data)
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return np.asarray(answer), min(seconds), peak / (1e6 if sys.platform == "darwin" else 1e3)


def compare(name, scale):
    task, results = TASKS[name], []
    for side in ("ours", "theirs"):
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            results.append(process.submit(measure, name, side, scale).result())
    (ours, our_time, our_peak), (theirs, their_time, their_peak) = results
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=task.tolerance, err_msg=name)
    cells = [name, f"{scale}×", task.peer, f"{our_time:.3f}", f"{their_time:.2f}"]
    cells += [f"{their_time / our_time:.1f}", f"{task.target:g}", f"{our_peak:.0f}"]
    return [*cells, f"{their_peak:.0f}", f"{np.abs(ours - theirs).max():.0e}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scales", nargs="+", type=int, default=[1, 10])
    parser.add_argument("--tasks", nargs="+", choices=list(TASKS), default=list(TASKS))
    arguments = parser.parse_args()
    print("| Task | Size | Peer | Ours, s | Peer, s | Ratio | Aim | Ours, MB | Peer, MB | Gap |")
    print("|---" * 10 + "|")
    for scale in arguments.scales:
        for name in arguments.tasks:
            print("|", " | ".join(compare(name, scale)), "|", flush=True)
