"""What reproduces a report: the program, how it solved, and the inputs, of which the report holds copies."""

import hashlib
import shlex
from collections.abc import Iterator, Mapping

from gdm.engines.base import Options
from gdm.formats.native.documents import to_yaml
from gdm.model.groups import MOST_MEMBERS
from gdm.queries.decision import decisions_of
from gdm.queries.question import Tops
from gdm.schema.decision import Context
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Quantification
from gdm.version import __version__
from gdm.views.inputs import Inputs
from gdm.views.report.blocks import Attachment, Block, Command, Commands, data_address
from gdm.views.tables.results import is_exact, method
from gdm.views.tables.table import Table

_PLANT, _EVENT = "report-plant.yaml", "report-event.yaml"
_MOST_FILES = 12


def record_blocks(
    inputs: Inputs, event: Event | None, top: Tops, options: Options, result: Quantification, context: Context | None
) -> Iterator[Block]:
    copies = {_PLANT: to_yaml(inputs.plant)} | ({} if event is None else {_EVENT: to_yaml(event)})
    rows = [
        ["Program", f"gdm {__version__}"],
        ["Engine", f"{method(result)} The choice was {options.engine}."],
        ["Seed", f"{options.seed}" + ", which the answer does not depend on" * is_exact(result)],
        *([f"Override {number}", each] for number, each in enumerate(inputs.settings, 1)),
    ]
    yield Table("", ["", ""], rows)
    hashes = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in copies.items()}
    yield Table("", ["File", "SHA-256"], [*_hashes(inputs.hashes), *hashes.items()])
    about = {_PLANT: "the whole plant, with any included files and overrides", _EVENT: "the event"}
    for name, text in copies.items():
        yield Attachment(name, about[name], data_address("application/yaml", text.encode()), text * (name == _EVENT))
    yield "Saved from this page, they give the answer again:" if event else "Saved from this page, it gives the answer:"
    yield Command(shlex.join(_arguments(copies, top, options, result)))
    yield "These go further:"
    yield Commands([shlex.join(each) for each in _further(copies, result, context, inputs.plant)])


def _hashes(hashes: Mapping[str, str]) -> list[tuple[str, str]]:
    """Many files have one hash together: that of their own, sorted, with a line end after each."""
    if len(hashes) <= _MOST_FILES:
        return list(hashes.items())
    joined = "".join(f"{each}\n" for each in sorted(hashes.values()))
    return [
        (
            f"The sorted hashes of the plant's {len(hashes):,} files, one a line",
            hashlib.sha256(joined.encode()).hexdigest(),
        )
    ]


def _further(
    copies: Mapping[str, str], result: Quantification, context: Context | None, plant: Plant
) -> Iterator[list[str]]:
    """The commands that go further, as far as they suit this plant and this result."""
    arguments = [_PLANT, *(("--event", _EVENT) if _EVENT in copies else ())]
    arguments += (
        ["--period", str(result.worst_period)] if isinstance(result, Assessment) and result.worst_period else []
    )
    for decision in decisions_of(result)[:1]:
        arguments += ["--top", decision.target]
        ranked = not (decision.initiator and plant.initiators[decision.initiator].fault_tree)
        if ranked and decision.value + (decision.baseline or 0.0) * (decision.kind == "increase") > 0:
            yield ["gdm", "importance", *arguments, *["--no-features"] * (not is_exact(result))]
        if ranked and all(
            len(each.members) <= MOST_MEMBERS or each.kind in (None, "beta", "bfr") for each in plant.groups.values()
        ):
            yield ["gdm", "cutsets", *arguments, "--count", "100"]
        for swing in context.swings[:1] if ranked and context else ():
            yield ["gdm", "sweep", *arguments, "--parameter", swing.paths[0], "--points", "5"]
    yield ["gdm", "serve", *arguments[: 3 if _EVENT in copies else 1]]


def _arguments(copies: Mapping[str, str], top: Tops, options: Options, result: Quantification) -> Iterator[str]:
    yield from ("gdm", "assess" if isinstance(result, Assessment) else "quantify", _PLANT)
    flags: dict[str, object] = {"event": _EVENT if _EVENT in copies else None}
    if isinstance(result, Assessment):
        flags |= {
            "exposure": None if result.periods else result.exposure and f"{result.exposure!r}".removesuffix(".0") + "h",
            "initiator": result.initiator,
        }
    usual = Options()
    flags |= {
        "engine": options.engine if options.engine != usual.engine else None,
        "seed": options.seed or None,
        "precision": options.precision if options.precision != usual.precision else None,
        "max-memory": f"{options.max_memory:.0f}B" if options.max_memory != usual.max_memory else None,
    }
    pairs = [*flags.items(), *(("top", name) for name in ([top] if isinstance(top, str) else top or ()))]
    for flag, value in pairs:
        if value is not None:
            yield from (f"--{flag}", str(value))
