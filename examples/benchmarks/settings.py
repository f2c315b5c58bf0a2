"""What the command line asked for, and how much work follows from it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    quick: bool
    ginac_atlas: str | None
    ginac_traces: str | None

    @property
    def turns(self):
        """How often a warm call is timed."""
        return 1 if self.quick else 9

    @property
    def processes(self):
        """How often a job is timed if it needs a new process each time."""
        return 1 if self.quick else 3

    def size(self, count):
        """Give the number of rows or steps to use in place of `count`."""
        return max(count // 1000, 10) if self.quick else count
