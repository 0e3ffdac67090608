"""The `kitei` command."""

import os


def main() -> None:
    from kitei.cli import failures, streams

    # NumPy's OpenBLAS exits with 1 if it lacks memory for its threads, and Kitei has no use for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with failures.told_plainly():
        streams.prepare()
        from kitei.cli.app import run

        run()
