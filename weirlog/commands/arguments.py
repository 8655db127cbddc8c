"""Types of argument that several commands take."""

import argparse
import re
from collections.abc import Callable


def whole_number(most: int, *, least: int = 0) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not re.fullmatch("[0-9]{1,30}", text) or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to the limit of {most:,}")
        return int(text)

    return parse
