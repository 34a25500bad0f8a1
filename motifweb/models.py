"""What the site keeps: results, and the databases that its operator added."""

import json
import zlib
from typing import Any

from django.db import models
from django.urls import reverse


def pack(value: Any) -> bytes:
    """Compressed JSON: the encoding of every `data` field."""
    return zlib.compress(json.dumps(value, separators=(",", ":"), allow_nan=False).encode(), 3)


def unpack(data: bytes | memoryview) -> Any:
    return json.loads(zlib.decompress(data))


class Result(models.Model):
    """A search, comparison or clustering. docs/storage.md describes the format."""

    class Kind(models.TextChoices):
        SEARCH = "search", "Search"
        COMPARISON = "comparison", "Comparison"
        CLUSTERING = "clustering", "Clustering"

    id = models.CharField(primary_key=True, max_length=32)
    kind = models.CharField(max_length=16, choices=Kind)
    format_version = models.PositiveSmallIntegerField()
    created = models.DateTimeField(auto_now_add=True, db_index=True)
    owner = models.CharField(max_length=64, db_index=True, help_text="SHA-256 of the maker's token")
    summary = models.JSONField()

    def __str__(self) -> str:
        return f"{self.kind} of {self.created:%Y-%m-%d}"

    def get_absolute_url(self) -> str:
        return reverse("result", args=[self.id])


class ResultPart(models.Model):
    """A piece of a result. A page reads only the pieces that it shows, however large the whole."""

    id = models.BigAutoField(primary_key=True)
    result = models.ForeignKey(Result, models.CASCADE, related_name="parts", db_index=False)
    name = models.CharField(max_length=64)
    data = models.BinaryField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["result", "name"], name="one_part_per_name"),)

    def __str__(self) -> str:
        return self.name


class AddedDatabase(models.Model):
    """An operator's target motifs, kept here so that every server has them."""

    id = models.BigAutoField(primary_key=True)
    name = models.SlugField(unique=True, max_length=64)
    title = models.CharField(max_length=200)
    version = models.CharField(max_length=200, blank=True)
    licence = models.CharField(max_length=200, blank=True)
    citation = models.TextField(blank=True)
    homepage = models.URLField(blank=True)
    alphabet = models.CharField(max_length=16)
    size = models.PositiveIntegerField()
    created = models.DateTimeField(auto_now_add=True)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.name
