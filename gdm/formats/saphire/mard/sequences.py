"""The event trees of a MAR-D project, as the initiators of a plant, and the flag sets that they use."""

from collections import defaultdict
from typing import Any

from gdm.errors import listing
from gdm.formats.draft import Draft, check_size
from gdm.formats.saphire.mard.events import Events
from gdm.formats.saphire.mard.files import UNKNOWN, Project, Record, Row, described
from gdm.formats.saphire.mard.logic import FaultTrees

Settings = dict[str, bool | float]

_SEQUENCE_FLAGS, _TREE_FLAGS = slice(19, 21), slice(21, 23)
"""The fields Def Flags and Used Flags of the .SQA and .FTA files. They follow nine that share the heading UdValues."""


class FlagSets:
    """The flag sets and change sets of the .CSI file. One is read only when a sequence or fault tree names it."""

    def __init__(self, project: Project) -> None:
        self._records = {each.keys(1, "change set")[0]: each for each in project.records("CSI") if each.rows}
        self._read: dict[str, Settings] = {}
        self.of_trees = {row.fields[0]: self.named_in(row, _TREE_FLAGS) for row in project.rows("FTA")}

    def named_in(self, row: Row, columns: slice) -> Settings:
        if (name := next(filter(None, row.fields[columns]), None)) is None:
            return {}
        if name not in self._records:
            message = f"{row.fields[0][:80]} has the flag set {name[:80]}, which no .CSI file defines."
            raise row.refusal(message, "Extract the flag sets from SAPHIRE too.")
        if name not in self._read:
            self._read[name] = _settings(name, self._records[name])
        return dict(self._read[name])

    def unused(self) -> dict[str, Row]:
        return {name: record.rows[0] for name, record in self._records.items() if name not in self._read}


def _settings(name: str, record: Record) -> Settings:
    settings: Settings = {}
    part = ""
    for row in record.rows:
        fields = [*row.fields, "", "", ""]
        if row.text.startswith("^"):
            part = row.text.upper()
        elif part == "^PROBABILITY" and fields[1].upper() in ("T", "F"):
            settings[fields[0]] = fields[1].upper() == "T"
        elif part == "^PROBABILITY" and fields[1] == "1" and (value := row.number(fields[3])) is not None:
            settings[fields[0]] = value
        else:
            raise row.refusal(f"flag set {name} does more than make an event true, false or a probability.", UNKNOWN)
    return settings


class EventTrees:
    """Adds the sequences of the .SQL file to a draft."""

    def __init__(self, project: Project, events: Events, trees: FaultTrees, draft: Draft) -> None:
        self.project, self.events, self.trees, self.draft = project, events, trees, draft
        self._sequences: dict[str, dict[str, dict[str, Any]]] = defaultdict(dict)
        self._places: dict[str, Row] = {}

    def write(self, flags: FlagSets) -> None:
        for count, record in enumerate(self.project.records("SQL"), 1):
            self._add_sequence(record)
            check_size(count, "sequences", self.draft.file)
        self._add_attributes(flags)
        labels = self.project.descriptions("ETD", 2)
        starts = {row.fields[0]: row for row in self.project.rows("ETA") if any(row.fields[1:2])}
        check_size(len(self._sequences), "initiators", self.draft.file)
        for tree, sequences in self._sequences.items():
            entry = {"label": labels.get(tree), **self._start(tree, starts.get(tree)), "sequences": sequences}
            self.draft.add("initiators", tree, entry, self._places[tree])
        for tree, row in starts.items():
            if tree not in self._sequences and row.fields[1] not in ("<FALSE>", "<PASS>"):
                text = (
                    "the files hold no sequence of {}, so end states may be too low. Link the event trees in SAPHIRE."
                )
                self.draft.caution(text, tree, row)

    def _add_sequence(self, record: Record) -> None:
        tree, name = record.keys(2, "event tree and sequence")
        assert record.heading
        if name in self._sequences[tree]:
            raise record.heading.refusal(f"sequence {name} of event tree {tree} is defined twice.")
        if not record.rows or not record.rows[-1].text.endswith("."):
            last = (record.rows or [record.heading])[-1]
            raise last.refusal(f"sequence {name} of event tree {tree} does not end in a full stop: it is truncated.")
        self._places.setdefault(tree, record.heading)
        sides: dict[bool, dict[str, None]] = {True: {}, False: {}}
        for row in record.rows:
            for word in (row.text[:-1] if row is record.rows[-1] else row.text).split():
                if (top := word.removeprefix("/")) != "<PASS>" and self.events.kind(top) != "I":
                    sides[top == word][self.trees.meaning(top, row)] = None
        both = [self.draft.negation(top, record.heading) for top in sides[False] if top in sides[True]]
        succeeded = [top for top in sides[False] if top not in sides[True]]
        self._sequences[tree][name] = {"failed": [*sides[True], *both], "succeeded": succeeded}

    def _add_attributes(self, flags: FlagSets) -> None:
        """End states, flag sets and descriptions. The .SQA file repeats its records for each model type."""
        done = set()
        for record in self.project.records("SQA"):
            (tree,) = record.keys(1, "event tree")
            for row in record.rows:
                name, end_state, *_ = *row.fields, ""
                if (sequence := self._sequences.get(tree, {}).get(name)) is None:
                    raise row.refusal(f"sequence {name[:80]} of event tree {tree} has no logic in a .SQL file.")
                if len(row.fields) < len(record.columns):
                    raise row.refusal(f"this row has {len(row.fields)} fields: it is truncated.")
                if (tree, name) not in done:
                    done.add((tree, name))
                    sequence |= {"end_state": end_state or None, "set": flags.named_in(row, _SEQUENCE_FLAGS)}
        for tree, sequences in self._sequences.items():
            if lacking := [name for name in sequences if (tree, name) not in done]:
                text = "no .SQA file gives the end state and flag set of {}, so results may be too low."
                self.draft.caution(text, f"{tree} ({listing(lacking, 3)})", self._places[tree])
        for record in self.project.records("SQD"):
            sequences = self._sequences.get(record.keys(1, "event tree")[0], {})
            for name, label in filter(None, (described(row, 2) for row in record.rows)):
                sequences.get(name, {})["label"] = label

    def _start(self, tree: str, row: Row | None) -> dict[str, Any]:
        """The frequency of the initiating event, which has occurred wherever its own fault trees use it."""
        name = row.fields[1] if row else ""
        event, value = self.events.get(name), self.events.value(name)
        entry: dict[str, Any] = {"source": f"Initiating event {name}", "set": {name: True}} if name else {}
        if event is None or value is None or event.code("freq") not in ("Y", ""):
            text = "the files give no frequency per year for {}, so its end states have none."
            self.draft.caution(text, tree, event.row if event else self._places[tree])
            return entry
        if name in self.trees:
            text = "the frequency of {} is the stored result of its fault tree, so no finding changes it."
            self.draft.caution(text, name, event.row)
        return entry | {"frequency": self.events.uncertain(name, value, frequency=True)}
