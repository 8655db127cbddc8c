"""Types of argument that several commands, and the methods of `weirlog estimate`, take."""

import argparse
import math
import re
from collections.abc import Callable


def whole_number(most: int, *, least: int = 0) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch("[0-9]{1,30}", text) or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to the limit of {most:,}")
        return int(text)

    return parse


def finite_number(text: str) -> float:
    try:
        if math.isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number")


def labels(text: str) -> list[str]:
    return [label.strip() for label in text.split(",") if label.strip()]


def numbers(text: str) -> list[float]:
    return [finite_number(label) for label in labels(text)]
