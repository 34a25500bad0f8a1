"""An argument parser that takes flags as Tomtom does, and the types of their values."""

import argparse
import math
import re
import textwrap
from collections import deque
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, NoReturn

from motifweb.cli import console
from motifweb.cli.errors import UsageError


class Parser(argparse.ArgumentParser):
    """Flags take one dash or two and stand anywhere among the files. Only `as_tomtom` lets them be shortened.

    Left to itself, argparse reads the slip "-overlap" as "-o verlap", and refuses a value that starts with a
    dash, such as "-bfile --uniform--". So it is handed only full, known flags.

    Beside the flags' values, the arguments hold `as_tomtom` and the `command_line` as it was typed.
    """

    def __init__(self, prog: str, description: str, as_tomtom: bool = False) -> None:
        super().__init__(prog=prog, description=description, formatter_class=_Formatter, allow_abbrev=False)
        self.as_tomtom = as_tomtom

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message[0].upper()}{message[1:].rstrip('.')}. See {self.prog} --help.")

    def read(self, words: list[str]) -> argparse.Namespace:
        """Parse a command line."""
        if any(action.nargs == argparse.REMAINDER for action in self._actions):
            return argparse.Namespace(words=words)
        flags: list[str] = []
        files: list[str] = []
        waiting = deque(words)
        while waiting:
            word = waiting.popleft()
            if word == "--":
                files += waiting
                break
            if word == "-" or not word.startswith("-"):
                files.append(word)
            else:
                flags.append(self._flag_with_value(word, waiting))
        known = argparse.Namespace(as_tomtom=self.as_tomtom, command_line=" ".join([self.prog, *words]))
        arguments = self.parse_args([*flags, "--", *files] if files else flags, known)
        if not self.as_tomtom:
            self._warn_of_repeats(flags)
        return arguments

    def _warn_of_repeats(self, flags: list[str]) -> None:
        values: dict[str, list[str]] = {}
        for flag, _, value in (each.partition("=") for each in flags):
            values.setdefault(flag, []).append(value)
        for flag, typed in values.items():
            if len(set(typed)) > 1 and not isinstance(
                self._option_string_actions[flag], argparse._AppendAction
            ):
                console.warn(f"{flag} takes one value here, so only the last is used: {typed[-1]}.")

    def _flag_with_value(self, word: str, waiting: deque[str]) -> str:
        typed, equals, value = word.partition("=")
        flag = self._known(typed) or self._completed(typed)
        if self._option_string_actions[flag].nargs == 0:
            if equals:
                self.error(f"{typed} takes no value")
            return flag
        if not equals and waiting and not self._known(waiting[0]):
            value = waiting.popleft()
        if value in ("", "--"):
            self.error(f"{typed} needs a value")
        return f"{flag}={value}"

    def _completed(self, typed: str) -> str:
        """Return the flag that a word abbreviates. Tomtom's come first, so ours make none ambiguous."""
        offered = [name for a in self._actions if a.help != argparse.SUPPRESS for name in a.option_strings]
        stem = typed.removeprefix("-").removeprefix("-")
        for dashes in ("-", "--") if self.as_tomtom and stem[:1].isalpha() else ():
            found = [name for name in offered if name.startswith(dashes + stem)]
            if len(found) > 1:
                self.error(f"{typed} could mean {' or '.join(found)}")
            if found:
                return found[0]
        self.error(f"There is no flag {typed}.{suggestion(typed, offered)}")

    def _known(self, word: str) -> str | None:
        """Return a flag as it was declared, whether it was typed with one dash or two."""
        spellings = (word, f"-{word}", word[1:]) if word.startswith("-") else ()
        return next((flag for flag in spellings if flag in self._option_string_actions), None)


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """Keeps the line breaks of a flag's help, so that each of its choices can have a line."""

    def _split_lines(self, text: str, width: int) -> list[str]:
        first, *choices = text.splitlines()
        lines = textwrap.wrap(first, width, break_on_hyphens=False)
        for choice in choices:
            lines += textwrap.wrap(choice, width, initial_indent="  ", subsequent_indent="    ")
        return lines


def choices_help(lead: str, advice: dict[str, str]) -> str:
    """Build a flag's help, with a line for each of its choices."""
    return "\n".join([lead, *(f"{name}: {line}" for name, line in advice.items())]).replace("%", "%%")


def suggestion(word: str, known: Iterable[str]) -> str:
    """Suggest the nearest known word, in a sentence to append to an error. It is empty if none is near.

    >>> suggestion("-tresh", ["-text", "-thresh"])
    ' Did you mean -thresh?'
    """
    names = list(known)
    close = [name for name in names if name.startswith(word)] or get_close_matches(word, names, 1, 0.7)
    return f" Did you mean {close[0]}?" if close else ""


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Collect the options that the user set, so that the rest keep the library's defaults."""
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"“{text}” is not a number")
    return value


def integer(text: str) -> int:
    if not re.fullmatch(r"[-+]?\d{1,18}", text):
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number")
    return int(text)


def whole_number(text: str) -> int:
    if not re.fullmatch(r"\d{1,18}", text):
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number of 0 or more")
    return int(text)


def count(text: str) -> int:
    if not re.fullmatch(r"\d{1,18}", text) or int(text) < 1:
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number of 1 or more")
    return int(text)


def numbers(text: str) -> tuple[float, ...]:
    return tuple(number(part) for part in text.split(","))
