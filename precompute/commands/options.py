"""Flags and output that several commands share."""

import argparse
import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path


def finite(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number")
    return value


def positive(text: str) -> float:
    if (value := finite(text)) <= 0:
        raise argparse.ArgumentTypeError(f"{text} is not above zero")
    return value


def numbers(text: str) -> tuple[float, ...]:
    return tuple(finite(word) for word in text.split(","))


def frame_range(text: str) -> slice:
    try:
        start, stop = (int(word) if word.strip() else None for word in text.split(":"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a range of frames such as 120:340") from None
    return slice(start, stop)


def add_output(parser: argparse.ArgumentParser, formats: str, required: bool = True) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, required=required, metavar="OUT", help=f"the file to write: {formats}"
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def print_result(args: argparse.Namespace, facts: Mapping[str, object], lines: Iterable[str]) -> None:
    print(json.dumps(facts, allow_nan=False) if args.json else "\n".join(lines))
