"""Write the conda environment from the lock. `make lock` runs this."""

from pathlib import Path

from packaging.requirements import Requirement

FOLDER = Path(__file__).parent
PYTHON = "3.11.7"
PIP = "24.0"


def environment(lock: str) -> str:
    """The lock's pins for this Python; those for one platform only keep their marker."""
    lines = [
        "# Written by `make lock` from requirements.lock; do not edit.",
        "name: firmvol",
        "channels: [conda-forge, nodefaults]",
        "dependencies:",
        f"  - python={PYTHON}",
        f"  - pip={PIP}",
        "  - pip:",
    ]
    for line in lock.splitlines():
        pin, _, marker = line.partition(" ; ")
        if "python_full_version" not in marker:
            lines.append(f"      - {line}")
        elif Requirement(line).marker.evaluate({"python_full_version": PYTHON}):
            lines.append(f"      - {pin}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    lock = (FOLDER / "requirements.lock").read_text()
    (FOLDER / "environment.yaml").write_text(environment(lock))
