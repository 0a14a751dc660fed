"""A job that is forked from a warm process behaves as one with an interpreter of its own."""

import json
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest

from firmvol.workflow.warm_start import COLD

SNAKEFILE = """
from firmvol.workflow.session import prepare, start

prepare(workflow)

rule all:
    input: expand("{kind}_{n}.json", kind=config["kinds"].split(), n=range(config.get("each", 3)))

rule one:
    output: "{kind}_{n}.json"
    threads: lambda wildcards: 2 if wildcards.kind == "wide" else 1
    resources: tmpdir="scratch"
    script: "look.py"

onstart:
    start(workflow)
"""
SCRIPT = """
import json, os, signal, sys, tempfile, time
from pathlib import Path

seen = {
    "warm": "pandas" in sys.modules,
    "ours": [name for name in sys.modules if name.startswith("firmvol")],
    "left": hasattr(json, "left_behind"),
    "threads": os.environ["OPENBLAS_NUM_THREADS"],
    "temporary": Path(tempfile.gettempdir()).name,
    "name": __name__,
}
json.left_behind = True
match snakemake.wildcards.kind:
    case "raises": raise ValueError("a fault in the script")
    case "exits": sys.exit(3)
    case "killed": os.kill(os.getpid(), signal.SIGKILL)
    case "waits": Path("waiting").touch(), time.sleep(600)
    case "spins":
        while time.process_time() < 1: pass
print("said", snakemake.output[0])
Path(snakemake.output[0]).write_text(json.dumps(seen))
"""
COMMAND = [sys.executable, "-m", "snakemake", "-c2", "--scheduler", "greedy", "--keep-going"]
pytestmark = [
    pytest.mark.workflow,
    pytest.mark.skipif(sys.platform != "linux", reason="jobs start warm only on Linux"),
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.delenv(COLD, raising=False)
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    (tmp_path / "look.py").write_text(SCRIPT)
    return tmp_path


def build(folder, *settings):
    command = [*COMMAND, "--config", *settings]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return done, {file.stem: json.loads(file.read_text()) for file in folder.glob("*.json")}


def test_jobs_share_only_the_imports_and_one_that_fails_costs_only_itself(folder):
    done, seen = build(folder, "kinds=raises exits killed plain wide")
    assert done.returncode != 0 and "a fault in the script" in done.stderr
    assert done.stderr.count("Error in rule one") >= 9
    usual = {"ours": [], "left": False, "temporary": "scratch", "name": "__main__"}
    assert seen == {
        **{f"plain_{n}": {**usual, "warm": True, "threads": "1"} for n in range(3)},
        **{f"wide_{n}": {**usual, "warm": False, "threads": "2"} for n in range(3)},
    }
    assert "said plain_2.json" in done.stdout


@pytest.mark.parametrize(("each", "variable"), [(2, ""), (12, "1")])
def test_jobs_start_cold_if_they_are_few_or_on_request(folder, monkeypatch, each, variable):
    monkeypatch.setenv(COLD, variable)
    _, seen = build(folder, "kinds=plain", f"each={each}")
    assert [job["warm"] for job in seen.values()] == [False] * each


def test_the_jobs_cpu_time_counts_as_the_builds(folder):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    _, seen = build(folder, "kinds=spins", "each=12")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert all(job["warm"] for job in seen.values())
    assert sum(after[:2]) - sum(before[:2]) >= 12


def test_sigterm_leaves_no_process_behind(folder):
    command = [*COMMAND, "--config", "kinds=waits", "each=12"]
    running = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
    while not (folder / "waiting").exists():
        assert running.poll() is None
        time.sleep(0.05)
    family = psutil.Process(running.pid).children(recursive=True)
    running.send_signal(signal.SIGTERM)
    assert running.wait(120) != 0
    _, left = psutil.wait_procs(family, timeout=5)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in left)
