"""The classes and families of factors, as the bundled databases name them."""

# JASPAR spells these in two ways.
_SPELLINGS = {
    "ATF-4-related": "ATF-4-related factors",
    "CREB-related": "CREB-related factors",
    "EBF-related": "Early B-Cell Factor-related factors",
    "HD-LIM factors": "HD-LIM",
    "HD-ZF": "HD-ZF factors",
    "HOX-related factors": "HOX",
    "Hairy-related": "Hairy-related factors",
    "HSF": "HSF factors",
    "Myb-SANT": "Myb/SANT domain factors",
    "NFkappaB-related": "NF-kappaB-related factors",
    "PAS": "PAS domain factors",
    "Paired-related HD": "Paired-related HD factors",
    "TALE-type HD": "TALE-type homeo domain factors",
    "THAP": "THAP-related factors",
    "Tal-related factors": "Tal-related",
    "Zinc finger, BED-type": "BED zinc finger factors",
    "group A": "Group A",
    "D": "Group D",
    "S": "Group S",
}
_CLASS_SPELLINGS = {
    "Basic helix-loop-helix domain factors (bHLH)": "Basic helix-loop-helix factors (bHLH)",
    "Homeo domain factor": "Homeo domain factors",
    "T-box factors": "T-Box factors",
    "Tryptophan cluster factor": "Tryptophan cluster factors",
}


def families_in(label: str) -> tuple[str, ...]:
    """Split a label into its families, each in one spelling. A dimer has those of both partners.

    >>> families_in("bHLH-ZIP::PAS"), families_in("")
    (('bHLH-ZIP', 'PAS domain factors'), ())
    """
    return tuple(dict.fromkeys(_SPELLINGS.get(part, part) for part in label.split("::") if part))


def classes_in(label: str) -> tuple[str, ...]:
    """Split a label into its structural classes, each in one spelling."""
    return tuple(dict.fromkeys(_CLASS_SPELLINGS.get(part, part) for part in label.split("::") if part))
