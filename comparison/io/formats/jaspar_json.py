"""The matrices that JASPAR's API serves: objects with a `matrix_id` and a `pfm`."""

from typing import Any

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables.letters import by_letter
from comparison.io.unpack.json_values import field, is_json, items_in, matrix_of


def detect(text: str) -> bool:
    return is_json(text) and '"matrix_id"' in text and '"pfm"' in text


def read(text: str, collector: Collector) -> None:
    for data in items_in(text, collector.budget):
        for entry in field(data, "results", list) or [data]:
            record, rows = _record(entry), field(entry, "pfm", dict)
            with collector.reading(record):
                if not rows:
                    raise FormatError("It has no matrix.")
                grid = by_letter(list(rows), matrix_of(list(rows.values())).T, None, collector)
                collector.add(record, grid.matrix, grid.alphabet)


def _record(entry: Any) -> Record:
    record = Record(
        "JASPAR JSON", field(entry, "matrix_id", str), name=field(entry, "name", str), values="counts"
    )
    record.family, record.tf_class = (
        ", ".join(each for each in field(entry, key, list) if isinstance(each, str))
        for key in ("family", "class")
    )
    record.species = ", ".join(field(each, "name", str) for each in field(entry, "species", list))
    return record
