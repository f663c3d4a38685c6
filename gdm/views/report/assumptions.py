"""What a result takes for granted. Only that is listed which bears on the case, the weightiest first."""

from gdm.queries.question import Question
from gdm.schema.library import SHARES_CAVEAT
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Quantification


def assumptions(plant: Plant, question: Question, result: Quantification) -> list[str]:
    model, evidence = question[:2]
    found = evidence.certain
    features = [each for each in model.shared if each.kind == "condition" and len(each.members) > 1]
    fitted = model.calibration
    features = [each for each in features if each.cause not in fitted.causes.get(each.members[0], ())]
    odds = [each for each in found.likelihoods.values() if all(each)]
    listed: list[tuple[object, str]] = [
        (True, "Components depend on each other only in the ways that the plant states. Any other is left out."),
        (
            isinstance(result, Assessment) and result.exposure,
            "Each state is taken to hold for all of its time, with initiators at their usual frequencies.",
        ),
        (fitted.reaches, "A reach is a judgement, which no published data fix. The judged range covers 0 to 1."),
        (features, "A strength is a judgement, which failure data do not fix. A high one is not always cautious."),
        (found.failed, "A failed component stays failed for the mission, and casts suspicion on all that it shares."),
        (model.timeline, "Figures are averaged over the tests and repairs, and a finding is made at an unknown time."),
        (True, "These are point values: an uncertain number stands at its mean."),
        (True, "Each probability is for one mission. Repair, and the order of failures within it, are not modelled."),
        (model.exclusive, "Events under one exclusive rule never occur together, unless the findings say so."),
        (
            plant.causes,
            "Components share the condition of a cause, and each then resists it on its own. "
            f"Causes act independently of each other{', but for the influences' * bool(model.influences)}.",
        ),
        (
            any(len(each.members) > 2 for each in features),
            "The data fix how often a pair fails together. Failures of three or more are extrapolated from that.",
        ),
        (fitted.fits, "Fitted causes give their group's conventional result, unless the plant states a separation."),
        (fitted.generic, SHARES_CAVEAT),
        (
            any(not absent for _, absent in found.likelihoods.values()),
            "A cause that is present need not be what failed the component, unless it is said to be responsible.",
        ),
        (odds, "Odds weigh the signs of a cause, not the cause itself: 50 to 50 changes nothing."),
        (model.copies, "Boundary conditions fix some components and house events within their event trees."),
        (found.imposed, "Nothing is inferred from a component's being out of service."),
        (
            evidence.degraded,
            "A degraded component mixes two results by its weight: with it failed, and with no finding on it.",
        ),
        (found.tested, "A test is a separate trial under the same conditions. The component may still fail."),
        (found.working, "A working component is known to succeed for the whole mission."),
        (found.shared, "With a shared condition observed, the result rests on the fragilities of its members."),
    ]
    return [text for applies, text in listed if applies]
