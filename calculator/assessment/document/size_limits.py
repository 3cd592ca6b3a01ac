"""The largest inputs that are accepted. Past one comes a refusal that names it."""

MAX_ITEMS = 1_000
MAX_RECEIVERS = 2_000
MAX_ACTIVITIES = 100
MAX_ITEM_RECEIVER_PAIRS = 100_000
MAX_OVERLAP_RECEIVER_PAIRS = 100_000
MAX_TABLED_MACHINES = 200
MAX_RESERVE_DAYS = 100
MAX_BANDS = 30
MAX_CONFIRMATIONS = 2_000
MAX_DISTANCE_M = 10_000
MAX_LINE_POINTS = 50
MAX_BARRIERS = 50
MAX_SOURCE_BARRIER_PAIRS = 50_000
MAX_SPAN_YEARS = 10
MAX_FILE_BYTES = 10 * 1024 * 1024
MAX_LOG_BYTES = 50 * 1024 * 1024
MAX_LOG_ROWS = 1_500_000
MAX_IMAGE_BYTES = 25 * 1024 * 1024
MAX_IMAGE_PIXELS = 50_000_000
MAX_UNPACKED_BYTES = 100 * 1024 * 1024


def size_refusal(items: int, receivers: int, activities: int) -> str | None:
    """Why an assessment of this size is refused, if it is."""
    for count, limit, what in (
        (items, MAX_ITEMS, "items of equipment"),
        (receivers, MAX_RECEIVERS, "neighbours"),
        (activities, MAX_ACTIVITIES, "activities"),
        (items * receivers, MAX_ITEM_RECEIVER_PAIRS, "items times neighbours"),
    ):
        if count > limit:
            return f"One assessment holds at most {limit:,} {what}, and this makes {count:,}. Split it in two."
    return None
