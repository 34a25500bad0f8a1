"""The public surface, described so that each release's can be compared with today's.

`python -m tests.surface` prints today's. A released description is never edited.
"""
