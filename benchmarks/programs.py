"""The readers of SAPHIRE's and CAFTA's files: at two sizes, past a limit, and on a real model beside SCRAM."""

import json
import shutil
import tempfile
import time
from pathlib import Path

import gdm
from benchmarks.reactor import watched
from benchmarks.real import FOLDER, unpacked
from benchmarks.scale import SCRAM
from benchmarks.timing import GDM, measure, print_head, print_row

_WIDTH = 100
"""Events in each fault tree."""
_ROW = "{}, {}, , , 0, {}, 0, 0, 0, , , 0, {}, Y, RANDOM, CD, DEMO\n"
_HEADING = (
    "DEMO =\n* Name,FdT,UdC,UdT,UdValue,Prob,Lambda,Tau,Mission,Init,PF,UdValue2,Calc. Prob,Freq,"
    "Analysis Type,Phase Type,Project\n"
)


def _trees(events: int) -> dict[int, range]:
    return {tree: range(start, start + _WIDTH) for tree, start in enumerate(range(2, events + 2, _WIDTH), 1)}


def saphsolve(events: int, folder: Path) -> Path:
    trees = _trees(events)
    body = {
        "header": {"eventtree": {"name": "TRIP", "initevent": 1}},
        "sysgatelist": [{"id": tree, "name": f"T{tree}"} for tree in trees],
        "faulttreelist": [
            {
                "ftheader": {"ftid": tree, "gtid": 1, "evid": 0},
                "gatelist": [{"gateid": 1, "gatetype": "or", "eventinput": list(own)}],
            }
            for tree, own in trees.items()
        ],
        "sequencelist": [{"seqid": tree, "logiclist": [(1 << 18) + tree]} for tree in trees],
        "eventlist": [
            {"id": str(each), "name": f"E{each}", "value": 1e-4, "calctype": "1"} for each in range(1, events + 2)
        ],
    }
    (path := folder / "model.JSInp").write_text(json.dumps({"version": "1.0", "saphiresolveinput": body}))
    return path


def ftrex(events: int, folder: Path) -> Path:
    trees = _trees(events)
    gates = "".join(f"T{tree} + {' '.join(f'E{each}' for each in own)}\n" for tree, own in trees.items())
    values = "".join(f"1e-4 E{each}\n" for own in trees.values() for each in own)
    (path := folder / "model.ftp").write_text(
        f"{gates}ENDTREE\nPROCESS {' '.join(f'T{each}' for each in trees)}\nIMPORT\n{values}"
    )
    return path


def mard(events: int, folder: Path) -> Path:
    trees = _trees(events)
    texts = {
        "BEI": _HEADING
        + _ROW.format("IE", "N", 0.5, 0.5)
        + "".join(_ROW.format(f"E{each}", 1, 1e-4, 1e-4) for own in trees.values() for each in own),
        "FTL": "^EOS\n".join(
            f"DEMO, T{tree} =\nT{tree} OR {' '.join(f'E{each}' for each in own)}\n" for tree, own in trees.items()
        ),
        "ETA": "DEMO=\nTRIP, IE, TRIP, DEMO\n",
        "SQL": "^EOS\n".join(f"DEMO, TRIP, {tree}=\nT{tree} .\n" for tree in trees),
    }
    for ending, text in texts.items():
        (folder / f"DEMO.{ending}").write_text(text)
    (path := folder / "DEMO.MARD").write_text("".join(f"DEMO.{ending}\n" for ending in texts))
    return path


def _refused(path: Path) -> str:
    start = time.perf_counter()
    run = watched([*GDM, "check", path])
    return "not refused" if run.finished else f"{time.perf_counter() - start:.2f} s, {run.peak_bytes / 1e6:.0f} MB"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print_head("Files", "`check` of 9,000 events", "Of 90,000", "Refusal of 250,000")
        for title, write in (("SAPHSOLVE", saphsolve), ("FTREX", ftrex), ("MAR-D", mard)):
            runs = [measure([*GDM, "check", write(events, folder)]) for events in (9_000, 90_000)]
            print_row(title, *runs, _refused(write(250_000, folder)))
        if FOLDER.is_dir() and shutil.which("scram"):
            source = unpacked("mhtgr", folder) / "mard"
            (tree := folder / "mard.xml").write_text(gdm.export(gdm.load(source), "openpsa").text, "utf-8")
            ours, theirs = measure([*GDM, "quantify", source]), measure([*SCRAM, tree], timeout=120)
            print_head("Model", "`quantify`, reading included", "SCRAM, on its export", "Ratio")
            print_row("The gas-cooled reactor, MAR-D", ours, theirs, f"{ours.seconds / theirs.seconds:.2f}")
