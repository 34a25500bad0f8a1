"""Rebuild the distributions against which a pair's Jaccard similarity is judged.

Run `python -m scripts.fit_likeness`. Each pair is a JASPAR vertebrate motif and HOCOMOCO's first model of a
factor: the same factor, or one of another structural class. Ties change the similarity of typed strings, so
the pairs are also compared with one and with both written as a consensus.
"""

import json
from pathlib import Path

import numpy as np

from comparison import Database, Motif
from comparison.interpret.likeness import REFERENCE, standard_jaccard
from validation.labelled import typed

UNRELATED_PAIRS = 10_000
QUANTILES = {"same factor": 100, "unrelated": 1000}


def main() -> None:
    random = np.random.default_rng(0)
    jaspar = [motif for motif in Database.bundled("jaspar2026-vertebrates") if len(motif.genes) == 1]
    hocomoco = [motif for motif in Database.bundled("hocomoco14-core") if motif.id.split(".")[2] == "0"]
    pairs = [(first, second) for first in jaspar for second in hocomoco]
    unrelated = [(first, second) for first, second in pairs if first.tf_class != second.tf_class]
    groups = {
        "same factor": [(first, second) for first, second in pairs if first.genes == second.genes],
        "unrelated": [unrelated[i] for i in random.choice(len(unrelated), UNRELATED_PAIRS, replace=False)],
    }
    strings = {m: Motif.from_probabilities(m.id, typed(m.probabilities, random)) for m in jaspar + hocomoco}
    reference = []
    for count in range(3):
        quantiles = {}
        for name, group in groups.items():
            values = [
                standard_jaccard(strings[a] if count else a, strings[b] if count > 1 else b) for a, b in group
            ]
            levels = (np.arange(QUANTILES[name]) + 0.5) / QUANTILES[name]
            quantiles[name] = [float(f"{value:.3g}") for value in np.quantile(values, levels)]
            print(
                f"{count} typed, {len(group)} pairs, {name}:",
                np.quantile(values, [0.05, 0.2, 0.5, 0.99]).round(3),
            )
        reference.append(quantiles)
    Path(str(REFERENCE)).write_text(json.dumps(reference, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
