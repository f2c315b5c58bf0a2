"""Print Markdown tables, a row at a time."""

COMPARISON = ["Work", "cayleyviz", "Peer", "Its time", "Speed-up"]


def start_table(title, columns, note=None):
    print(f"\n### {title}\n")
    if note:
        print(f"{note}\n")
    print_row(*columns)
    print("|---" * len(columns) + "|")


def print_row(*cells):
    escaped = [cell.replace("|", r"\|") for cell in cells]
    print(f"| {' | '.join(escaped)} |")


def print_comparison(work, our_seconds, peer, peer_seconds):
    """Print a row under the columns `COMPARISON`."""
    speed_up = peer_seconds / our_seconds
    print_row(work, duration(our_seconds), peer, duration(peer_seconds), figure(speed_up))


def print_without_peer(work, our_seconds):
    """Print a row under the columns `COMPARISON`, for a job that no peer does."""
    print_row(work, duration(our_seconds), "", "", "")


def figure(number):
    """Round to two significant digits, which is all that the noise allows."""
    return f"{float(f'{number:.2g}'):,g}"


def duration(seconds):
    if seconds >= 1:
        return f"{figure(seconds)} s"
    if seconds >= 1e-3:
        return f"{figure(seconds * 1e3)} ms"
    return f"{figure(seconds * 1e6)} µs"
