"""An iCalendar file (RFC 5545) of whole-day events, which need no time zone."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

MEDIA_TYPE = "text/calendar; charset=utf-8"
_LONGEST_LINE_BYTES = 75
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


class CalendarEvent(NamedTuple):
    uid: str
    first_day: date
    last_day: date
    summary: str
    description: str = ""
    location: str = ""
    tentative: bool = False


def calendar_bytes(name: str, events: Iterable[CalendarEvent], made_at: datetime) -> bytes:
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//WorksNoise//Programme//EN", f"X-WR-CALNAME:{_text(name)}"]
    for event in events:
        lines += [
            "BEGIN:VEVENT",
            f"UID:{_text(event.uid)}",
            f"DTSTAMP:{made_at.astimezone(UTC):%Y%m%dT%H%M%SZ}",
            f"DTSTART;VALUE=DATE:{event.first_day:%Y%m%d}",
            # The end is the first day that is not part of the event.
            f"DTEND;VALUE=DATE:{event.last_day + timedelta(1):%Y%m%d}",
            f"SUMMARY:{_text(event.summary)}",
            f"DESCRIPTION:{_text(event.description)}",
            f"LOCATION:{_text(event.location)}",
            f"STATUS:{'TENTATIVE' if event.tentative else 'CONFIRMED'}",
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        ]
    lines.append("END:VCALENDAR")
    return b"".join(_folded(line) for line in lines)


def _text(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for mark in "\\;,":
        text = text.replace(mark, f"\\{mark}")
    return _CONTROL.sub(" ", text).replace("\n", "\\n")


def _folded(line: str) -> bytes:
    """The limit is in bytes, but a break must not fall inside a character."""
    pieces = [b""]
    for character in line:
        encoded = character.encode()
        if len(pieces[-1]) + len(encoded) > _LONGEST_LINE_BYTES:
            pieces.append(b" ")
        pieces[-1] += encoded
    return b"\r\n".join(pieces) + b"\r\n"
