"""The parts of `python -m scripts.build_databases`: one for each source, and their shared annotation."""
