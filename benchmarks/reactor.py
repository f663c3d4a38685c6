"""The generic PWR as one plant, beside SCRAM on its event trees one after another."""

import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

import gdm
from benchmarks.real import ABSENT, FOLDER, scram_seconds, unpacked
from benchmarks.timing import GDM, Run, print_head, print_row

DIESEL = "EPS-DGN-FS-DGNA"
_FURTHER = """
import sys, time, gdm
assessor = gdm.Assessor(gdm.load(sys.argv[1]))
assessor.assess(gdm.Event(failed=["EPS-DGN-FS-DGNA"]))
for failed in (["AFW-MDP-FS-A"], ["SWS-MDP-FR-1B"], ["EPS-DGN-FR-DGNB"]):
    start = time.perf_counter()
    assessor.assess(gdm.Event(failed=failed))
    print(time.perf_counter() - start)
"""


def watched(command: Sequence[object]) -> Run:
    """One run, with the peak of the memory that the command and all its worker processes hold together."""
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen([str(part) for part in command], stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
            time.sleep(0.1)
        output.seek(0)
        return Run(float("inf") if process.returncode else time.perf_counter() - start, peak, output.read())


def further(plant: Path) -> Run:
    """The slowest of three assessments after the first."""
    run = watched([sys.executable, "-c", _FURTHER, plant])
    return run._replace(seconds=max(map(float, run.output.split()))) if run.finished else run


def uncertain(data: dict[str, Any]) -> dict[str, Any]:
    """The plant with an error factor of 3 on every event that is not certain."""
    components = {
        name: {"probability": {"lognormal": {"mean": entry["probability"], "error_factor": 3}}}
        if 0 < entry["probability"] < 1
        else entry
        for name, entry in data["components"].items()
    }
    return data | {"components": components}


def copies(data: dict[str, Any], count: int) -> dict[str, Any]:
    """Copies of the event trees side by side, each with its own components and gates."""
    sections = [key for key in ("components", "gates", "variants", "initiators") if key in data]
    names = {name for key in sections for name in data[key]}

    def renamed(value: Any, copy: int) -> Any:
        if isinstance(value, dict):
            return {renamed(key, copy): renamed(each, copy) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [renamed(each, copy) for each in value]
        return f"{value}.{copy}" if isinstance(value, str) and value in names else value

    return data | {
        key: {name: entry for copy in range(count) for name, entry in renamed(data[key], copy).items()}
        for key in sections
    }


def _saved(data: dict[str, Any], path: Path) -> Path:
    gdm.save(gdm.Plant.model_validate(data), path)
    return path


def main() -> None:
    if not FOLDER.is_dir() or not shutil.which("scram"):
        print(f"Left out: this needs scram. {ABSENT}")
        return
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        source, causes = unpacked("generic-pwr", scratch), scratch / "causes.yaml"
        data = gdm.load(source).model_dump(by_alias=True, exclude_defaults=True)
        plain, drawn, ten = (
            _saved(each, scratch / f"{index}.yaml")
            for index, each in enumerate((data, uncertain(data), copies(data, 10)))
        )
        overlay = "--with", FOLDER / "pwr-causes.yaml", "--couplings", FOLDER / "pwr-couplings.csv"
        watched([*GDM, "import", source, *overlay, "-o", causes])
        fitted = scratch / "fitted.yaml"
        route = "--groups", "find", "--causes", "generic", "--couplings", FOLDER / "pwr-equipment.csv", "--reach", 0.1
        event = "--failed", DIESEL, "--cause", f"{DIESEL}=maintenance", "--exposure", "14d"
        by_cut_sets = "--method", "mcub", "--truncation", "1e-20"
        unit = scram_seconds(scratch)
        print_head("Work", "Measured", "Over SCRAM's time")
        print_row("SCRAM, on the 55 event trees", f"{unit:.1f} s", 1)
        for title, work in (
            ("`quantify` of the SAPHSOLVE folder", lambda: watched([*GDM, "quantify", source])),
            ("`quantify` of the imported plant", lambda: watched([*GDM, "quantify", plain])),
            ("A further `Assessor.assess`", lambda: further(plain)),
            ("`importance`", lambda: watched([*GDM, "importance", plain])),
            ("`cutsets`, the leading 100", lambda: watched([*GDM, "cutsets", plain])),
            ("`quantify --method mcub --truncation 1e-20`", lambda: watched([*GDM, "quantify", plain, *by_cut_sets])),
            ("`uncertainty`, 1,000 draws", lambda: watched([*GDM, "uncertainty", drawn, "--samples", 1000])),
            ("With causes: `assess`", lambda: watched([*GDM, "assess", causes, *event])),
            ("With causes: a further `Assessor.assess`", lambda: further(causes)),
            ("`import --groups find`, with a reach", lambda: watched([*GDM, "import", source, *route, "-o", fitted])),
            ("With a reach: `assess`", lambda: watched([*GDM, "assess", fitted, *event])),
            ("With a reach: a further `Assessor.assess`", lambda: further(fitted)),
            ("With a reach: `importance`, with the features", lambda: watched([*GDM, "importance", fitted])),
            ("`quantify` of ten copies", lambda: watched([*GDM, "quantify", ten])),
        ):
            run = work()
            print_row(title, run, f"{run.seconds / unit:.2f}")
