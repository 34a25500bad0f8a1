"""A motif of the library, with all that a page says of it."""

import re
from functools import cached_property
from typing import Self

from django.urls import reverse
from django.utils.http import urlencode

from comparison import Motif
from comparison.interpret.identity import SiteType, site_type_of
from comparison.interpret.identity.site_types import site_type_of_factor
from comparison.library import Catalogue, DatabaseInfo, Evidence, Factor, classes_in, families_in


class KnownMotif:
    """A motif of one of the site's databases. What is known of it is looked up when first needed."""

    def __init__(self, motif: Motif, catalogue: Catalogue) -> None:
        self.motif = motif
        self.catalogue = catalogue

    @classmethod
    def with_id(cls, id: str, database: str, catalogue: Catalogue) -> Self | None:
        """The motif with this id in the named database, or in the first that has one."""
        if database and database not in catalogue.databases:
            return None
        names = [database] if database else catalogue.databases
        found = [motif for name in names for motif in catalogue.with_id(f"{name}:{id}")]
        return cls(min(found, key=lambda motif: motif.id != id), catalogue) if found else None

    @classmethod
    def with_key(cls, key: str, catalogue: Catalogue) -> Self | None:
        database, _, id = key.partition(":")
        return cls.with_id(id, database, catalogue)

    @property
    def key(self) -> str:
        """Its value in a form: the database and the id, since databases may share an id."""
        return f"{self.database.name}:{self.motif.id}"

    @property
    def reference(self) -> str:
        """The text that gives this motif when it is typed into a box."""
        return self.catalogue.reference(self.motif)

    @cached_property
    def database(self) -> DatabaseInfo:
        """The smallest database that has it."""
        return self.catalogue.home(self.motif) or self.catalogue.databases[self.motif.database]

    @cached_property
    def factors(self) -> list[Factor]:
        return self.catalogue.factors_of(self.motif)

    @cached_property
    def evidence(self) -> Evidence:
        return self.catalogue.evidence(self.motif)

    @cached_property
    def site_type(self) -> SiteType | None:
        """Its site type, if that has a page."""
        found = site_type_of(self.motif) or site_type_of_factor(self.motif)
        return found if found and found.slug else None

    @cached_property
    def families(self) -> tuple[str, ...]:
        """The families of its factors, which are corrected where the database is wrong."""
        own = tuple(dict.fromkeys(factor.family for factor in self.factors if factor.family))
        return own or families_in(self.motif.family)

    @cached_property
    def classes(self) -> tuple[str, ...]:
        own = tuple(dict.fromkeys(name for factor in self.factors for name in classes_in(factor.tf_class)))
        return own or classes_in(self.motif.tf_class)

    @property
    def short_species(self) -> list[str]:
        """Its species, shortened as in H. sapiens."""
        return [re.sub(r"^([A-Z])[a-z]+ (?=[a-z])", "\\1.\u00a0", name) for name in self.evidence.species]

    @property
    def is_model_classified(self) -> bool:
        return any(factor.model_labelled for factor in self.factors)

    @property
    def namesakes(self) -> list[Self]:
        """The motifs of other databases that have its id."""
        others = [m for m in self.catalogue.with_id(self.motif.id) if m is not self.motif]
        return [type(self)(motif, self.catalogue) for motif in others if motif.id == self.motif.id]

    @property
    def query_string(self) -> str:
        """The query string of its addresses. It is empty for a bundled motif, whose id is enough."""
        return "" if self.database.bundled else "?" + urlencode({"database": self.database.name})

    @property
    def url(self) -> str:
        return reverse("motif", args=[self.motif.id]) + self.query_string
