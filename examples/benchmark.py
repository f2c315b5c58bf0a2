"""Time cayleyviz beside its peers in one run, check that the answers agree, and print ratios.

pip install ".[benchmark]"
g++ -O2 examples/ginac_atlas.cpp -o ginac_atlas -lginac -lcln  # optional, as is ginac_traces.cpp
python examples/benchmark.py [--ginac PROGRAM] [--ginac-traces PROGRAM] [--quick] [SUBJECT ...]

Each subject is a module in benchmarks/. The output is Markdown.
"""

import argparse
import importlib
import os
import sys

from benchmarks.settings import Settings

SUBJECTS = [
    "operations",
    "programs",
    "arrays",
    "geometry",
    "first_use",
    "exact",
    "traces",
    "pictures",
    "memory",
]


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("subjects", nargs="*", metavar="SUBJECT", help=", ".join(SUBJECTS))
    parser.add_argument("--ginac", metavar="PROGRAM", help="the built examples/ginac_atlas.cpp")
    parser.add_argument("--ginac-traces", metavar="PROGRAM", help="the built ginac_traces.cpp")
    parser.add_argument(
        "--quick", action="store_true", help="only check the answers; the times mean nothing"
    )
    arguments = parser.parse_args()
    for subject in arguments.subjects:
        if subject not in SUBJECTS:
            parser.error(f"expected subjects among {', '.join(SUBJECTS)}, got {subject}")
    return arguments


def main():
    arguments = parse_arguments()
    settings = Settings(arguments.quick, arguments.ginac, arguments.ginac_traces)
    if settings.quick:
        os.environ["NUMBA_DISABLE_JIT"] = "1"  # the peers would compile for minutes
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)
    for subject in arguments.subjects or SUBJECTS:
        importlib.import_module(f"benchmarks.{subject}").run(settings)


if __name__ == "__main__":
    main()
