"""Published figures of the US nuclear industry, which a plant can name."""

from typing import Literal, NamedTuple

CAVEAT = (
    "These figures were read from public transcriptions (chiefly the OpenPRA project's), not from the reports "
    "themselves: check them before you rely on them."
)
FIGURES_CREDIT = "Z. Ma, T. Wierman and K. Kvarfordt, Industry-Average Performance, 2020 Update, INL/EXT-21-65055"
FACTORS_CREDIT = "Z. Ma and K. Kvarfordt, CCF Parameter Estimations, 2020 Update, INL/EXT-21-62940 Rev. 1"
CAUSES_CREDIT = "A. N. O'Connor (2013), section 4.2.2, from the 408 common cause events of the US NRC's database"
SHARES_CAVEAT = (
    "The generic shares are those of common cause events, and single failures are assumed to divide alike. "
    "So a known cause matters through who shares it, not through being more contagious."
)
GENERIC = "generic"


class Figure(NamedTuple):
    """A beta distribution for each demand, or a gamma distribution for each hour or reactor critical year."""

    per: Literal["demand", "hour", "year"]
    parameters: tuple[float, float]

    @property
    def kind(self) -> Literal["beta", "gamma"]:
        return "beta" if self.per == "demand" else "gamma"


class GenericCause(NamedTuple):
    """A cause, with its common cause events among components of all types."""

    label: str
    coupling: str
    events: int


FIGURES = {
    "EDG fails to start": Figure("demand", (23.8, 10700.0)),
    "EDG fails to run after the first hour": Figure("hour", (3.83, 3250.0)),
    "Standby motor-driven pump fails to start": Figure("demand", (2.07, 3520.0)),
    "Motor-driven pump fails to run after the first hour": Figure("hour", (0.511, 62900.0)),
    "Turbine-driven feedwater pump fails to start": Figure("demand", (0.831, 218.0)),
    "Check valve fails to open": Figure("demand", (0.5, 44800.0)),
    "Motor-operated valve fails to open": Figure("demand", (2.48, 7220.0)),
    "Air-operated valve fails to open": Figure("demand", (50.5, 166000.0)),
    "Battery fails to operate": Figure("hour", (0.634, 1570000.0)),
    "Loss of offsite power": Figure("year", (1.3, 52.8)),
}

FACTORS: dict[str, dict[int, tuple[float, ...]]] = {
    GENERIC: {
        2: (22.41, 0.4685),
        3: (57.98, 0.8512, 0.2768),
        4: (90.68, 1.26, 0.4024, 0.2315),
        5: (190.8, 1.924, 1.049, 0.3822, 0.07674),
        6: (225.2, 1.701, 1.207, 0.596, 0.2211, 0.1098),
        7: (371.8, 2.243, 1.63, 1.083, 0.5654, 0.1916, 0.0348),
        8: (390.0, 2.018, 1.391, 1.062, 0.7026, 0.3497, 0.1078, 0.09469),
    },
    "EDG fails to start": {
        2: (175.8, 1.469),
        3: (288.1, 1.351, 0.7768),
        4: (397.5, 1.51, 0.9024, 0.4815),
    },
    "EDG fails to run": {
        2: (132.5, 1.848),
        3: (222.0, 2.47, 0.7832),
        4: (309.2, 2.214, 1.425, 0.4823),
    },
    "Motor-driven pump fails to start": {
        2: (167.3, 1.82),
        3: (274.7, 1.53, 1.402),
        4: (378.9, 2.242, 1.152, 0.794),
    },
    "Motor-operated valve fails to move": {
        2: (198.4, 0.7185),
        3: (321.2, 1.601, 0.2768),
        4: (440.7, 2.76, 0.4024, 0.2315),
    },
}
"""The Dirichlet parameters of the alpha factors, by the size of the group."""

CAUSES = {
    "design": GenericCause("Design, manufacture or installation", "design", 194),
    "schedule": GenericCause("Maintenance or test schedule", "schedule", 56),
    "procedure": GenericCause("Maintenance procedure", "procedure", 51),
    "maintenance": GenericCause("Maintenance staff", "team", 25),
    "environment": GenericCause("External environment", "location", 47),
    "fluid": GenericCause("Working fluid", "fluid", 30),
    "operation": GenericCause("Operating staff or procedure", "operators", 5),
}
SHARES = {name: cause.events / sum(each.events for each in CAUSES.values()) for name, cause in CAUSES.items()}
