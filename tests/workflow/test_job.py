import subprocess
import sys

SCRIPT = """
import time, types, warnings
from firmvol.errors import InputError
from firmvol.workflow import job

job.SECONDS_BETWEEN_REPORTS = 0.05
with job.job(types.SimpleNamespace(rule="toy", log=["toy.log"], threads=1)):
    warnings.warn("mind this")
    for _ in job.progress([1], "Draws"):
        time.sleep(1)
    raise InputError("bad file")
"""


def test_a_job_reports_progress_logs_warnings_and_fails_without_a_traceback(tmp_path):
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "s: Draws: 1 of 1" in done.stderr
    assert "firmvol: bad file" in done.stderr and "Traceback" not in done.stderr
    assert "mind this" in (tmp_path / "toy.log").read_text()
