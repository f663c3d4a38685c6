"""`python -m benchmarks [NAME ...]` runs the benchmarks named, or all."""

import compileall
import os
import platform
import sys
from importlib import import_module
from pathlib import Path

import gdm

NAMES = (
    "startup",
    "scale",
    "reactor",
    "trees",
    "hard",
    "decisions",
    "averages",
    "readers",
    "programs",
    "estimation",
    "workbench",
)

if unknown := set(sys.argv[1:]) - set(NAMES):
    raise SystemExit(f"There is no benchmark {', '.join(unknown)}. The choices are {', '.join(NAMES)}.")
compileall.compile_dir(Path(gdm.__file__).parent, quiet=1)  # as pip does on installing
print(f"gdm {gdm.__version__}, Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}", flush=True)
    import_module(f"benchmarks.{name}").main()
