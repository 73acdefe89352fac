"""How far a zone's views may be from the whole of it. docs/reference/uncertainty.md gives the evidence."""

import math

from thermo_pipeline.pipeline.losses.draws import Z_95

USUAL_SCATTER = 0.22
"""The standard deviation of the flux between views of one surface, as a share: the median of eight real sets."""
USUAL_SCATTER_DEGREES = 4
"""The degrees of freedom that the default counts for, beside those of the zone's own views."""


def sampling_share(views: int, scatter: float, seen_share: float | None) -> float:
    """Half of the 95 % range that the unseen part of a zone gives its loss, as a share of that loss.

    Examples
    --------
    >>> [round(sampling_share(views, 0.22, None), 2) for views in (1, 2, 5)]
    [0.61, 0.4, 0.23]
    """
    unseen = max(1 - (seen_share or 0.0), 0.0)
    if not views or not unseen:
        return 0.0
    degrees = USUAL_SCATTER_DEGREES + views - 1
    variance = (USUAL_SCATTER_DEGREES * USUAL_SCATTER**2 + (views - 1) * scatter**2) / degrees
    # The unseen part has a mean of its own, which scatters as that of so many views does, and of one at most.
    views_per_unseen = min((1 - unseen) / (views * unseen), 1.0)
    return _student_95(degrees) * unseen * math.sqrt(variance * (1 / views + views_per_unseen))


def _student_95(degrees: int) -> float:
    """By the Cornish-Fisher series, within 0.3 % from four degrees of freedom, and without loading SciPy.

    >>> round(_student_95(10), 3)
    2.228
    """
    z = Z_95
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return z + sum(term / degrees**power for power, term in enumerate(terms, 1))
