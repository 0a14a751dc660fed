"""Jobs that start with the numerical packages already imported.

Importing pandas, scipy and matplotlib anew in every job would take a fifth of a build. So each
core keeps one process that has imported them, and every job is a fresh fork of it. It imports
nothing of firmvol's, and no job can leave anything behind in it.
"""

import atexit
import gc
import os
import runpy
import signal
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from multiprocessing import Pipe, get_context
from multiprocessing.connection import Connection
from typing import Any

PYTHON = sys.executable  # before `prepare` quotes it for the shell
COLD = "FIRMVOL_COLD_JOBS"
"""Set this variable to give each job a new interpreter, as Snakemake does."""
FEWEST_JOBS = 6
"""For each core. With fewer, the imports that go unused cost more than the others save."""
IMPORTS = [
    "snakemake.iocontainers",
    "snakemake.logging",
    "pandas",
    "pyarrow.parquet",
    "pyarrow.dataset",
    "numba",
    "scipy.optimize",
    "scipy.interpolate",
    "scipy.integrate",
    "matplotlib.figure",
    "fontTools.subset",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
]
ONE_THREAD = {
    f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR", "NUMBA")
}


def start_jobs_warm(workflow: Any) -> None:
    """Only on Linux, since macOS's own libraries are not safe in a fork."""
    is_worthwhile = workflow.local_exec and len(workflow.dag) >= FEWEST_JOBS * workflow.cores
    if sys.platform != "linux" or not is_worthwhile or os.environ.get(COLD):
        return
    from snakemake.script import PythonScript

    cold = PythonScript.execute_script
    idle: list[Parent] = []

    def execute_script(script: Any, fname: str, edit: bool = False) -> None:
        wrapped = script.conda_env, script.container_img, script.env_modules, script.shadow_dir
        if script.threads != 1 or script.bench_record is not None or any(wrapped):
            cold(script, fname, edit)
            return
        try:
            parent = idle.pop()
        except IndexError:
            parent = Parent()
        code = parent.run(fname, script.resources.get("tmpdir"))
        if parent.is_alive():
            idle.append(parent)
        if code:
            raise subprocess.CalledProcessError(code, fname)

    PythonScript.execute_script = execute_script


class Parent:
    """A process that holds the imports, and forks for one script at a time."""

    def __init__(self) -> None:
        self._pipe, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [PYTHON, "-P", __file__, str(theirs.fileno())],
                env=os.environ | ONE_THREAD,
                pass_fds=[theirs.fileno()],
            )
        atexit.register(self.close)

    def run(self, script: str, temporary: str | None = None) -> int:
        """The script's exit code. `temporary` is its folder for temporary files."""
        try:
            self._pipe.send((script, temporary))
            return int(self._pipe.recv())
        except (EOFError, OSError):
            return self._process.wait() or 1

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        """Waits, or the jobs' CPU time would not count as the build's."""
        self._pipe.close()
        self._process.wait()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()
    for name in IMPORTS:
        with suppress(ImportError):  # the job that needs it will say so
            import_module(name)
    gc.freeze()
    gc.enable()
    with suppress(EOFError, OSError):
        while True:
            job = get_context("fork").Process(target=_run, args=(pipe, *pipe.recv()))
            job.start()
            job.join()
            pipe.send(job.exitcode)
    os._exit(0)


def _run(pipe: Connection, script: str, temporary: str | None) -> None:
    pipe.close()
    if temporary:
        os.environ["TMPDIR"] = temporary
    runpy.run_path(script, run_name="__main__")


if __name__ == "__main__":
    _serve(Connection(int(sys.argv[1])))
