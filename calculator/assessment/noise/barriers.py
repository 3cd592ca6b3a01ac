"""What the drawn barriers take off one item's level."""

from collections.abc import Callable, Iterator

import numpy as np

from calculator.acoustics import geometry, iso9613
from calculator.acoustics.decibels import Floats, to_db, to_energy
from calculator.acoustics.geometry import Places
from calculator.assessment import formatting
from calculator.assessment.document import screen_presets
from calculator.assessment.document.model import Item
from calculator.assessment.document.plan import Plan

ROUTE_PIECES = 40
# Paths times a barrier's corners in one go, which keeps the arrays small.
_AT_ONCE = 60_000


def source_count(item: Item) -> int:
    return ROUTE_PIECES if geometry.is_line(item.outline) else min(1, len(item.outline))


def _bands(item: Item) -> tuple[Floats, Floats]:
    return iso9613.band_shares(item.entry.spectrum_db if item.entry else None)


def _paths(item: Item, places: Places) -> tuple[Places, Places, Floats]:
    """The two ends of each path, in flat arrays. Last, the length of route that each stands for, by piece and place."""
    if source_count(item) == 1:
        x_m, y_m = np.array(item.outline[:1]).T
        return Places(x_m, y_m, item.height_m), places, np.ones((1, len(places.x_m)))
    x_m, y_m, lengths_m = geometry.pieces(item.outline, item.height_m, places, ROUTE_PIECES)
    ends = (np.broadcast_to(each, x_m.shape).ravel() for each in places)
    return Places(x_m.ravel(), y_m.ravel(), item.height_m), Places(*ends), lengths_m


def _shadows(item: Item, sources: Places, places: Places, plan: Plan) -> Iterator[tuple[int, iso9613.Shadow, Floats]]:
    bands = _bands(item)
    for index, each in enumerate(plan.barriers):
        if each.points and each.height_m and (found := iso9613.shadow(sources, places, each.points, each.height_m)):
            yield index, found, found.loss_db(*bands)


def barrier_db(item: Item, places: Places, plan: Plan) -> Floats:
    """What comes off the average level at each place and, in a second row, what comes off the maximum."""
    corners = max(len(each.points or ()) for each in plan.barriers) or 1
    step, every = max(1, _AT_ONCE // (corners * source_count(item))), np.broadcast_arrays(*places)
    lots = (Places(*(each[start : start + step] for each in every)) for start in range(0, len(places.x_m), step))
    return np.concatenate([_barrier_db(item, lot, plan) for lot in lots], axis=1)


def _barrier_db(item: Item, places: Places, plan: Plan) -> tuple[Floats, Floats]:
    sources, ends, lengths_m = _paths(item, places)
    best_db = np.zeros(lengths_m.size)
    for _, found, loss_db in _shadows(item, sources, ends, plan):
        best_db[found.hidden] = np.maximum(best_db[found.hidden], np.minimum(loss_db, screen_presets.USUAL_MOST_DB))
    if len(lengths_m) == 1:
        return best_db, best_db
    # Each piece counts by how much it is heard, so that hiding a route's nearest part is not enough.
    heard = 1 / np.maximum(1, geometry.squared_m(*sources, ends)).reshape(lengths_m.shape)
    screened = heard * to_energy(-best_db).reshape(heard.shape)
    average = (heard * lengths_m).sum(axis=0) / (screened * lengths_m).sum(axis=0)
    return to_db(average), to_db(heard.max(axis=0) / screened.max(axis=0))


def working(item: Item, places: Places, plan: Plan) -> Callable[[int], str]:
    """The working of `barrier_db` in words, for any of the places that a barrier screens."""
    sources, ends, lengths_m = _paths(item, places)
    best = np.full((4, lengths_m.size), -1.0)
    for index, found, loss_db in _shadows(item, sources, ends, plan):
        better = loss_db > best[0, found.hidden]
        own = np.array([loss_db, np.full_like(loss_db, index), found.path_difference_m, found.bent_m])
        best[:, found.hidden[better]] = own[:, better]
    hidden = (best[1] >= 0).reshape(lengths_m.shape)
    nearest = np.where(hidden, geometry.squared_m(*sources, ends).reshape(hidden.shape), np.inf).argmin(axis=0)
    chosen = best.reshape(4, *hidden.shape)[:, nearest, np.arange(len(nearest))]
    hidden_m, bands_hz = (lengths_m * hidden).sum(axis=0), _bands(item)[0]
    bands = "at 500 Hz, for want of a spectrum" if len(bands_hz) == 1 else "from 63 Hz to 8 kHz"
    route_m = geometry.length_m(item.outline)

    def words(place: int) -> str:
        loss_db, index, difference_m, bent_m = map(float, chosen[:, place])
        top_db = -to_db(iso9613.over_top(np.array([bent_m]), bands_hz)[:, 0])
        percent = round(100 * float(hidden_m[place]) / route_m) if source_count(item) > 1 else None
        share = "All" if percent == 100 else f"About {percent} %"
        part = "" if percent is None else f"{share} of the route is hidden. At the nearest, "
        return (
            f"ISO 9613-2. {part}{plan.barrier_name(int(index))}: path difference {formatting.fixed(difference_m, 3)} m; "
            f"over its top {', '.join(map(formatting.fixed, top_db.tolist()))} dB {bands}; A-weighted, with what comes "
            f"round its ends, {formatting.fixed(loss_db)} dB"
        ) + f", of which {screen_presets.USUAL_MOST_DB} count" * (loss_db > screen_presets.USUAL_MOST_DB)

    return words
