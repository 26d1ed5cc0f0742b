"""Read the portfolios a few at a time, so that memory does not grow with their number."""

from collections.abc import Iterator, Mapping

# Small batches are summed and sorted in little memory, but each can cost a scan of the exposures.
LINES_PER_BATCH = 1_000_000
_MOST_BATCHES = 50


def portfolio_batches(line_counts: Mapping[int, int]) -> Iterator[str]:
    """A SQL condition for each batch. `line_counts` has each `portfolio_id` and its lines."""
    size = max(LINES_PER_BATCH, sum(line_counts.values()) // _MOST_BATCHES)
    first, last, lines = 0, max(line_counts, default=0), 0
    for portfolio_id, count in sorted(line_counts.items()):
        lines += count
        if lines >= size or portfolio_id == last:
            yield f"portfolio_id between {first} and {portfolio_id}"
            first, lines = portfolio_id + 1, 0
