"""What the list of matches adds to an answer: which matches to doubt, and where the two disagree."""

from comparison.interpret.identity import Identity

# The usual level of significance, here for an E value.
SIGNIFICANT_E = 0.05
# An E value that a reader will take for proof.
_STRIKING_E = 0.001
# The adjustment raises the E values of true relatives too, but seldom by these factors.
_LEAST_RISE, _LEAST_RISE_IF_STILL_SIGNIFICANT = 10, 100


def rests_on_composition(e_value: float, adjusted_e_value: float, threshold: float = SIGNIFICANT_E) -> bool:
    """Tell whether a match is significant only through the composition of the target's columns.

    That is so if the adjustment raises the E value tenfold and takes it over 0.05, or over the search's own
    `threshold` on E. It is also so if it raises it a hundredfold and takes it over 0.001.

    >>> rests_on_composition(1e-4, 0.3), rests_on_composition(1e-9, 1e-4), rests_on_composition(0.04, 0.06)
    (True, False, False)
    """
    rules = (
        (SIGNIFICANT_E, _LEAST_RISE),
        (threshold, _LEAST_RISE),
        (_STRIKING_E, _LEAST_RISE_IF_STILL_SIGNIFICANT),
    )
    return any(
        e_value <= cut < adjusted_e_value and adjusted_e_value >= rise * e_value for cut, rise in rules
    )


def first_match_caution(identity: Identity, name: str, e_value: float, agreeing_rank: int | None) -> str:
    """Say in one sentence that the first match does not bear out the answer, or give "" if it does.

    `name` and `e_value` are the first match's; pass its adjusted E value where there is one.
    `agreeing_rank` is the rank, from 1, of the first match that `is_of_site_type`, or None if none is.
    """
    if identity.verdict == "unknown" and not identity.elsewhere and e_value < _STRIKING_E:
        return (
            f"The first match, {name}, is more like your motif than chance explains, but not enough like it "
            "to name the site."
        )
    if identity.verdict not in ("known", "composite") or agreeing_rank == 1:
        return ""
    if agreeing_rank:
        return (
            f"The first match, {name}, belongs to another site type, while match {agreeing_rank:,} supports "
            "this answer."
        )
    if any(site.candidates for site in identity.sites):
        return f"The first match, {name}, belongs to another site type, as all the listed matches do."
    return f"The first match, {name}, only looks like this element, of which the databases hold no motif."
