"""Prints, as pip constraints, the lowest version of each dependency that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"]["distributed"]):
    found = re.match(r"([\w-]+)(?:\[.*\])?>=([\d.]+)", requirement)
    if not found:
        raise SystemExit(f"{requirement} states no lowest version.")
    print(f"{found[1]}=={found[2]}")
