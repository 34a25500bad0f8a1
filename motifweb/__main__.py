"""`python -m motifweb` is the `motifweb` command."""

from motifweb.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
