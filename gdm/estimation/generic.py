"""The generic prior for alpha factors of the US nuclear industry."""

from gdm.schema.estimation.data import refusal

CREDIT = "Z. Ma and K. Kvarfordt, CCF Parameter Estimations, 2020 Update, INL/EXT-21-62940 Rev. 1"
CAVEAT = (
    f"The generic prior is from {CREDIT}. Its figures were read from public transcriptions (chiefly the OpenPRA "
    "project's), not from the report: check them before you rely on them. No figures by cause were found, so "
    "each cause gets the same prior."
)

_DIRICHLET = {
    2: (22.41, 0.4685),
    3: (57.98, 0.8512, 0.2768),
    4: (90.68, 1.26, 0.4024, 0.2315),
    5: (190.8, 1.924, 1.049, 0.3822, 0.07674),
    6: (225.2, 1.701, 1.207, 0.596, 0.2211, 0.1098),
    7: (371.8, 2.243, 1.63, 1.083, 0.5654, 0.1916, 0.0348),
    8: (390.0, 2.018, 1.391, 1.062, 0.7026, 0.3497, 0.1078, 0.09469),
}


def generic_prior(group_size: int) -> tuple[float, ...]:
    """Dirichlet parameters for groups of 2 to 8, from Ma and Kvarfordt, INL/EXT-21-62940 Rev. 1.

    They were read from public transcriptions, chiefly the OpenPRA project's, and not from the report itself.

    >>> generic_prior(2)
    (22.41, 0.4685)
    """
    if group_size not in _DIRICHLET:
        message = f"the generic prior covers groups of 2 to 8, not {group_size}."
        raise refusal("prior", message, "Choose another prior, or a smaller --group-size.")
    return _DIRICHLET[group_size]
