"""Numbers at a glance, for headlines and pictures. Tables give one digit more."""

import math


def scientific(value: float) -> str:
    """Three significant digits. A probability that falls short of 1 is never shown as 1.

    >>> [scientific(x) for x in (0.0380614, 2.151686e-4, 0.25, 0.99996, 1.0, 0.0)]
    ['3.81e-2', '2.15e-4', '0.250', '>0.999', '1', '0']
    """
    if math.isinf(value):
        return "infinite"
    if value == 0 or math.isclose(value, 1, rel_tol=1e-12):
        return str(round(value))
    if 0.9995 <= value < 1:
        return ">0.999"
    if 0.09995 <= value < 99.95:
        return f"{value:#.3g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def magnitude(value: float) -> str:
    """Three significant digits of a ratio, a frequency or any other number for which 1 is no limit.

    >>> [magnitude(x) for x in (0.9997, 1.0, 244.71)]
    ['1.00', '1', '2.45e2']
    """
    text = scientific(value)
    return "1.00" if text.startswith(">") else text


def factor(ratio: float) -> str:
    """A ratio as a multiplier.

    >>> [factor(x) for x in (244.71, 1.04, 0.9997, 4647.5, 0.002, math.inf)]
    ['×245', '×1.04', '×1.00', '×4,648', '×2.00e-3', '×∞']
    """
    if math.isinf(ratio):
        return "×∞"
    if f"{ratio:.3g}" == "1":
        return f"×{magnitude(ratio)}"
    return (
        f"×{ratio:,.0f}"
        if 99.95 <= ratio < 1e6
        else f"×{ratio:.3g}"
        if 0.01 <= ratio < 1e6
        else f"×{scientific(ratio)}"
    )


def percent(share: float) -> str:
    """A share, which reads as none or all only when it is.

    >>> [percent(x) for x in (0.351, 0.0004, 0.9999, 1.0, 0.0, -0.0004)]
    ['35.1%', '<0.1%', '>99.9%', '100%', '0%', '>-0.1%']
    """
    if -0.001 < share < 0:
        return ">-0.1%"
    if share == 0 or math.isclose(share, 1, rel_tol=1e-12):
        return f"{share:.0%}"
    return "<0.1%" if 0 < share < 0.001 else ">99.9%" if 0.999 < share < 1 else f"{share:.1%}"
