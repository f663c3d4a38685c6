"""Questions put to the network. They are planned here without pgmpy, so that their cost is known first."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from gdm import progress
from gdm.engines.base import Diagnosis
from gdm.engines.network.elimination import ancestors, elimination_order
from gdm.engines.network.nodes import Builder, binary
from gdm.errors import LimitError
from gdm.model.attribution import cause_of, causes_of
from gdm.model.evidence import Findings
from gdm.model.resolved import Model

MOST_COMPONENTS = 2000
_BYTES_AN_ENTRY = 48
"""pgmpy holds several copies of the largest table."""
_NODE_COST = 20_000
"""pgmpy's work on each node of each query, in table entries; 5e7 take about a second."""


class ObservedNetwork(Builder):
    """The network of one run. The node `evidence` is true when all the findings are.

    Asking for it beside each target gives P(evidence) too, which pgmpy would otherwise divide by unseen.
    """

    def __init__(self, model: Model, findings: Findings, wanted: Collection[str], every_trial: bool) -> None:
        if len(wanted) > MOST_COMPONENTS:
            raise _too_large()
        super().__init__(model, full=False)
        self.responsible: dict[tuple[str, str], str] = {}
        explained = {name for name, _ in findings.responsible}
        for name in model.components:
            if name in findings.imposed:
                self.noisy_or(name, [], float(findings.imposed[name]))
            elif name in wanted or name in findings.failed or name in findings.working:
                self._component(name, every_trial or name in explained)
        self.names = self.gates(wanted)
        seen = [(name, 0.0, 1.0) for name in findings.failed] + [(name, 1.0, 0.0) for name in findings.working]
        seen += [(self.responsible[pair], 0.0, 1.0) for pair in findings.responsible]
        for name in findings.tested:
            test = self.noisy_or(self.fresh(f"test[{name}]"), self.trials(name), model.components[name].independent)
            seen.append((test, 1.0, 0.0))
        for (name, cause), (if_present, if_absent) in findings.likelihoods.items():
            seen.append((self.presence(name, cause), if_absent, if_present))
        seen += [
            (self.feature(self.features[index]), float(not state), float(state))
            for index, state in findings.shared.items()
        ]
        seen += [(self.influences[name], float(not state), float(state)) for name, state in findings.influences.items()]
        self.evidence = self.noisy_or(self.fresh("evidence"), [], 1.0)
        for node, if_no, if_yes in seen:
            yes = np.array([[0, 0], [if_no, if_yes]])
            self.evidence = self.add(binary(self.fresh(f"evidence[{node}]"), [self.evidence, node], 1 - yes, yes))

    def _component(self, name: str, with_trials: bool) -> None:
        unit, inputs = self.model.components[name], self.trials(name)
        if with_trials:
            inputs = [
                trial
                for trial, susceptibility in zip(inputs, unit.susceptibilities, strict=True)
                if cause_of(self.model, susceptibility) is None
            ]
            for cause in causes_of(self.model, name):
                trial = self.noisy_or(self.fresh(f"trial[{name}, {cause}]"), self.trials(name, cause))
                self.responsible[name, cause] = trial
                inputs.append((trial, 1.0))
        self.noisy_or(name, inputs, unit.independent)


def _too_large() -> LimitError:
    return LimitError("The plant is too large for the network engine.\n  Use --engine diagram, or auto.")


@dataclass(frozen=True)
class Queries:
    """Nodes whose probability is wanted, each with its order of elimination."""

    network: ObservedNetwork
    orders: dict[str, list[str]]
    cost: int

    @staticmethod
    def plan(network: ObservedNetwork, nodes: Sequence[str], room: float) -> "Queries":
        orders, cost = {}, 0
        for node in dict.fromkeys(nodes):
            kept = [node, network.evidence]
            found = elimination_order(ancestors(network.nodes, kept), kept, room / _BYTES_AN_ENTRY)
            if found is None:
                raise _too_large()
            orders[node] = found[0]
            cost += found[1] + _NODE_COST * len(found[0])
        return Queries(network, orders, cost)

    def answers(self) -> tuple[dict[str, float], float]:
        """P(node | evidence) for each, and P(evidence)."""
        from gdm.engines.network.bayes import joint, summed_out

        network, answers, evidence = self.network, {}, 1.0
        nodes = network.nodes | summed_out(network.blocks, network.nodes)
        for done, (node, order) in enumerate(self.orders.items()):
            progress.report("Querying the network", done / len(self.orders))
            kept = [node, network.evidence]
            no, yes = joint(ancestors(nodes, kept).values(), kept, order)[:, 1].tolist()
            if no + yes < 1e-200:  # impossible findings were refused before, so even 0 is only an underflow
                raise LimitError("The evidence has a probability below 1e-200, too small to compute with.")
            answers[node], evidence = yes / (no + yes), no + yes
        return answers, evidence


class TargetQueries:
    """The probabilities of some gates or components."""

    def __init__(self, model: Model, findings: Findings, targets: Sequence[str], room: float) -> None:
        network = ObservedNetwork(model, findings, model.below(targets), every_trial=False)
        self.nodes = [network.names.get(target, target) for target in targets]
        self.queries = Queries.plan(network, self.nodes, room)

    def run(self) -> tuple[list[float], float]:
        """The probabilities that were asked for, and the probability of the evidence."""
        answers, evidence = self.queries.answers()
        return [answers[node] for node in self.nodes], evidence


class DiagnosisQueries:
    """The probability of every component, condition and influence."""

    def __init__(self, model: Model, findings: Findings, room: float) -> None:
        self.network = network = ObservedNetwork(model, findings, model.components, every_trial=True)
        pairs = [(name, cause) for name in model.components for cause in causes_of(model, name)]
        self.conditions = {pair: network.presence(*pair) for pair in pairs}
        self.shared = [network.shared(index) for index in range(len(model.shared))]
        self.any_class = {first: network.feature(own) for first, own in network.features.items() if own[1:]}
        nodes = [*model.components, *self.any_class.values(), *self.conditions.values(), *network.responsible.values()]
        self.queries = Queries.plan(network, [*nodes, *self.shared, *network.influences.values()], room)

    def run(self) -> tuple[Diagnosis, float]:
        """The probabilities that were asked for, and the probability of the evidence."""
        (answers, evidence), trials = self.queries.answers(), self.network.responsible
        found = Diagnosis(
            components={name: answers[name] for name in self.network.model.components},
            conditions={pair: answers[node] for pair, node in self.conditions.items()},
            responsible={pair: answers[trials[pair]] if pair in trials else 0.0 for pair in self.conditions},
            shared={index: answers[node] for index, node in enumerate(self.shared)},
            any_class={index: answers[node] for index, node in self.any_class.items()},
            influences={name: answers[node] for name, node in self.network.influences.items()},
        )
        return found, evidence
