"""The experiments behind docs/validation.md and docs/experiments.md. Run them with `python -m validation`."""
