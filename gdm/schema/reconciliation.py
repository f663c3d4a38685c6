"""Our figures beside those of the cut-set method."""

from gdm.schema.base import Frozen, Labelled, Ratio


class Reconciled(Frozen):
    """One figure by both methods. `ratio` is the product of the three factors after it."""

    per_year: bool
    exact: float
    by_cut_sets: float
    cut_sets: int
    ratio: Ratio
    """The cut-set figure over the exact one."""
    success_branches: Ratio | None
    """The probability that any cut set occurs, over the exact figure. None where the former was out of reach."""
    overlap: Ratio | None
    """The cut-set figure without truncation, over the probability that any cut set occurs."""
    truncation: Ratio
    """The cut-set figure, over the same without truncation."""


class Reconciliation(Labelled):
    """Why a cut-set program's results differ from the exact ones.

    Examples:
        >>> import gdm
        >>> gdm.reconcile(gdm.example("cooling-water"), model="independent").systems["no_cooling"].cut_sets
        4
    """

    plant: str
    """The plant's name."""
    model: str = "gdm"
    """The model that was solved."""
    method: str
    """`mcub` or `rare-event`."""
    truncation: float
    """The frequency or probability below which cut sets were dropped."""
    systems: dict[str, Reconciled]
    """By target."""
    end_states: dict[str, Reconciled]
    """By end state, per year."""
    sequences: dict[str, dict[str, Reconciled]]
    """By initiator. Each is per year if its initiator has a frequency."""
