"""The published figures that come with the package."""

from gdm.schema import library
from gdm.schema.results import Library, PublishedCause, PublishedFigure
from gdm.schema.values import Distribution


def published_figures() -> Library:
    """List the US industry figures that a plant can name.

    Returns:
        Failure probabilities and rates, alpha factors and the shares of the generic causes, with their sources.

    Examples:
        >>> round(published_figures().figures["EDG fails to start"].mean, 5)
        0.00222
    """
    figures = {
        name: PublishedFigure(per=each.per, distribution=each.kind, parameters=each.parameters, mean=value.mean)
        for name, each in library.FIGURES.items()
        for value in [Distribution.model_validate({"library": name})]
    }
    causes = {
        name: PublishedCause(**each._asdict(), share=library.SHARES[name]) for name, each in library.CAUSES.items()
    }
    credits = {"figures": library.FIGURES_CREDIT, "factors": library.FACTORS_CREDIT, "causes": library.CAUSES_CREDIT}
    return Library(figures=figures, factors=library.FACTORS, causes=causes, sources=credits, warnings=(library.CAVEAT,))
