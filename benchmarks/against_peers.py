"""Time firmvol beside its peers, after checking that the answers agree. Run by `make bench`.

    python benchmarks/against_peers.py [--scales 1 10] [--tasks NAME ...]

Each side runs on one thread in a process of its own, and first once on the smallest size, to pay
for imports and compilation. The two then take turns, since a shared machine has slow spells that
could cover all the runs of a quick task. Times are the best CPU seconds. Memory is the peak of the
whole process, data and imports included.
"""

import argparse
import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context

for library in ("OMP", "OPENBLAS", "NUMBA", "RAYON"):
    os.environ[f"{library}_NUM_THREADS"] = "1"

import numpy as np
from tasks import TASKS

TURNS, SECONDS_A_TURN, ENOUGH_SECONDS = 7, 0.5, 10


@cache
def prepared(name, side, scale):
    task = TASKS[name]
    call = getattr(task, side)
    call(task.data(1, np.random.default_rng(0)))
    return partial(call, task.data(scale, np.random.default_rng(0)))


def take_turn(name, side, scale):
    """The answer, each run's CPU seconds, and the peak megabytes so far."""
    call, seconds = prepared(name, side, scale), []
    while sum(seconds) < SECONDS_A_TURN:
        start = time.process_time()
        answer = call()
        seconds.append(time.process_time() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return np.asarray(answer), seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def measure(name, scale):
    """For our side and then the peer's: the answer, the best CPU seconds and peak megabytes."""
    seconds, results = {"ours": [], "theirs": []}, {}
    new_process = partial(ProcessPoolExecutor, 1, get_context("spawn"))
    with new_process() as ours, new_process() as theirs:
        for _ in range(TURNS):
            for side, process in {"ours": ours, "theirs": theirs}.items():
                answer, times, peak = process.submit(take_turn, name, side, scale).result()
                seconds[side] += times
                results[side] = answer, min(seconds[side]), peak
            if max(map(sum, seconds.values())) > ENOUGH_SECONDS:
                break
    return results.values()


def compare(name, scale):
    task = TASKS[name]
    (ours, our_time, our_peak), (theirs, their_time, their_peak) = measure(name, scale)
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=task.tolerance, err_msg=name)
    cells = [name, f"{scale}×", task.peer, f"{our_time:.3f}", f"{their_time:.2f}"]
    cells += [f"{their_time / our_time:.1f}", f"{our_peak:.0f}"]
    return [*cells, f"{their_peak:.0f}", f"{np.abs(ours - theirs).max():.0e}"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scales", nargs="+", type=int, default=[1, 10])
    parser.add_argument("--tasks", nargs="+", choices=list(TASKS), default=list(TASKS))
    arguments = parser.parse_args()
    print("| Task | Size | Peer | Ours, s | Peer, s | Ratio | Ours, MB | Peer, MB | Gap |")
    print("|---" * 9 + "|")
    for scale in arguments.scales:
        for name in arguments.tasks:
            print("|", " | ".join(compare(name, scale)), "|", flush=True)
