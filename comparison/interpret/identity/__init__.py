"""What a motif is, and how sure that is. docs/identification.md describes the model.

`identify` gives each motif an `Identity`. `site_types` lists the kinds of site that it answers with.
"""

from comparison.interpret.identity.elsewhere import other_organism
from comparison.interpret.identity.identifying import (
    METHODS,
    estimate_seconds,
    identify,
    install_advice,
    is_of_site_type,
    warm_up,
)
from comparison.interpret.identity.results import Candidate, Elsewhere, Identity, Site, Verdict
from comparison.interpret.identity.site_types import SiteType, site_type_of, site_types
from comparison.interpret.identity.targets import is_typed, organism_of_targets

__all__ = [
    "METHODS",
    "Candidate",
    "Elsewhere",
    "Identity",
    "Site",
    "SiteType",
    "Verdict",
    "estimate_seconds",
    "identify",
    "install_advice",
    "is_of_site_type",
    "is_typed",
    "organism_of_targets",
    "other_organism",
    "site_type_of",
    "site_types",
    "warm_up",
]
