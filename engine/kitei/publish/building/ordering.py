"""The order in which people list marks: C2 before C10."""

import re


def naturally(name: str) -> str:
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(12), name)
