"""The tone in which a judgement is drawn."""


def tone_of(exceeds: bool | None) -> str:
    """One of "over", "within" and "open", which means not judged."""
    if exceeds is None:
        return "open"
    return "over" if exceeds else "within"
