"""One-click examples for the forms. The matrices come from the bundled databases."""

from dataclasses import dataclass
from functools import cache

from comparison import Database, write_motifs


@dataclass(frozen=True)
class Example:
    key: str
    title: str
    texts: dict[str, str]


@cache
def examples(page: str) -> list[Example]:
    jaspar, hocomoco = Database.bundled("jaspar2026-core"), Database.bundled("hocomoco14-core")

    def primary(*names: str) -> str:
        return write_motifs([next(m for m in hocomoco if m.name == name) for name in names], "meme")

    ctcf = write_motifs([jaspar["MA0139.2"]], "jaspar")
    if page == "compare":
        return [
            Example("ctcf", "CTCF in JASPAR and HOCOMOCO", {"first": ctcf, "second": primary("CTCF")}),
            Example("ap1", "AP-1 and CREB", {"first": primary("FOS"), "second": primary("CREB1")}),
        ]
    if page == "cluster":
        names = (
            "FOS",
            "JUND",
            "BATF",
            "GATA1",
            "GATA2",
            "GATA4",
            "MYC",
            "MAX",
            "USF1",
            "KLF4",
            "SP1",
            "CTCF",
        )
        return [Example("families", "Twelve human factors", {"motifs": primary(*names)})]
    sites = "AGATAAGA\nTGATAAGG\nAGATAACA\nAGATAAGC\nTGATAAAA\nCGATAAGA\nAGATTAGA\nAGATAAGG\n"
    return [
        Example("ctcf", "CTCF matrix", {"motifs": ctcf}),
        Example("ap1", "TGASTCA", {"motifs": "TGASTCA"}),
        Example("sites", "Aligned sites", {"motifs": sites}),
        Example("many", "Five motifs", {"motifs": primary("SPI1", "REST", "SOX2", "NFYA", "HNF4A")}),
    ]
