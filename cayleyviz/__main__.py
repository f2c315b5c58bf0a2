"""``python -m cayleyviz``."""

from cayleyviz.cli import run

if __name__ == "__main__":
    run()
