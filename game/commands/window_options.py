"""The flags of every command that opens a window."""

import argparse
import re


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d+)[x×](\d+)", text.lower())
    if not found or not all(64 <= int(side) <= 8192 for side in found.groups()):
        raise argparse.ArgumentTypeError(f"'{text}' is not a size such as 1280x720, from 64 to 8192 a side")
    return int(found[1]), int(found[2])


def add_window_arguments(group: "argparse._ArgumentGroup") -> None:
    add = group.add_argument
    add("--size", type=_size, metavar="WxH", help="in pixels (default: 1280x720)")
    add("--quality", choices=["auto", "high", "medium", "low"], help="in place of the saved one")
