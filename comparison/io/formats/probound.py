"""ProBound's models, as on MotifCentral: each binding mode lists its log affinities position by position."""

import numpy as np

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record, alphabet_of, order_of
from comparison.io.text import NotMotifsError
from comparison.io.unpack.json_values import field, is_json, items_in, matrix_of


def detect(text: str) -> bool:
    return is_json(text) and '"bindingModes"' in text and '"mononucleotide"' in text


def read(text: str, collector: Collector) -> None:
    for model in items_in(text, collector.budget):
        letters = field(field(model, "modelSettings", dict), "letterOrder", str) or "ACGT"
        alphabet = alphabet_of(letters)
        factors = field(field(model, "metadata", dict), "factors", list)
        name = "::".join(filter(None, (field(factor, "gene_symbol", str) for factor in factors)))
        for mode in field(field(model, "coefficients", dict), "bindingModes", list):
            # The mode of non-specific binding has no positions.
            if not (coefficients := field(mode, "mononucleotide", list)):
                continue
            if field(mode, "dinucleotide", list):
                collector.warn(
                    "The model's dinucleotide terms were left out: only single letters are compared."
                )
            record = Record("ProBound", name=name, values="affinities")
            with collector.reading(record):
                if len(coefficients) % len(letters):
                    raise FormatError(
                        f"Its {len(coefficients):,} numbers do not divide among {len(letters)} letters."
                    )
                logs = matrix_of([coefficients]).reshape(-1, len(letters))[:, order_of(letters, alphabet)]
                collector.add(record, np.exp(logs - logs.max(axis=1, keepdims=True)), alphabet)
    if not collector.seen:
        raise NotMotifsError("This ProBound file has no binding mode with fitted coefficients.")
