"""What settings.py reads from the environment. A bad value is refused with the way to mend it."""
