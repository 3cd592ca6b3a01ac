"""What the drawn barriers take off one item's level."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calculator.acoustics import geometry, iso9613
from calculator.acoustics.decibels import Floats, to_db, to_energy
from calculator.acoustics.geometry import Places
from calculator.assessment import formatting
from calculator.assessment.document.model import Item
from calculator.assessment.document.plan import Plan
from calculator.assessment.document.screen_presets import USUAL_MOST_DB

ROUTE_PIECES = 40
# Paths times a barrier's corners in one go, which keeps the arrays small.
_AT_ONCE = 60_000


class _Rays(NamedTuple):
    """A path from each piece of an item to each place. The ends are in flat arrays."""

    sources: Places
    ends: Places
    lengths_m: Floats
    """The length of route that each path stands for: a row for each piece, a column for each place."""

    @property
    def squared_m2(self) -> Floats:
        return geometry.squared_m(*self.sources, self.ends).reshape(self.lengths_m.shape)


class _Screened(NamedTuple):
    barrier_index: int
    shadow: iso9613.Shadow
    loss_db: Floats


def source_count(item: Item) -> int:
    """How many points stand for the item on the plan."""
    if geometry.is_line(item.outline):
        return ROUTE_PIECES
    return min(1, len(item.outline))


def _bands(item: Item) -> tuple[Floats, Floats]:
    return iso9613.band_shares(item.entry.spectrum_db if item.entry else None)


def _rays(item: Item, places: Places) -> _Rays:
    if source_count(item) == 1:
        x_m, y_m = np.array(item.outline[:1]).T
        return _Rays(Places(x_m, y_m, item.height_m), places, np.ones((1, len(places.x_m))))
    x_m, y_m, lengths_m = geometry.pieces(item.outline, item.height_m, places, ROUTE_PIECES)
    ends = [np.broadcast_to(coordinate, x_m.shape).ravel() for coordinate in places]
    return _Rays(Places(x_m.ravel(), y_m.ravel(), item.height_m), Places(*ends), lengths_m)


def _screened(item: Item, rays: _Rays, plan: Plan) -> Iterator[_Screened]:
    """For each finished barrier that a path crosses."""
    bands_hz, shares = _bands(item)
    for barrier_index, barrier in enumerate(plan.barriers):
        if not (barrier.points and barrier.height_m):
            continue
        shadow = iso9613.shadow(rays.sources, rays.ends, barrier.points, barrier.height_m)
        if shadow:
            yield _Screened(barrier_index, shadow, shadow.loss_db(bands_hz, shares))


def barrier_db(item: Item, places: Places, plan: Plan) -> Floats:
    """What comes off the average level at each place and, in a second row, what comes off the maximum."""
    most_corners = max(len(barrier.points or ()) for barrier in plan.barriers) or 1
    batch_size = max(1, _AT_ONCE // (most_corners * source_count(item)))
    x_m, y_m, height_m = np.broadcast_arrays(*places)
    batches_db = []
    for start in range(0, len(x_m), batch_size):
        batch = slice(start, start + batch_size)
        batches_db.append(_batch_db(item, Places(x_m[batch], y_m[batch], height_m[batch]), plan))
    return np.concatenate(batches_db, axis=1)


def _batch_db(item: Item, places: Places, plan: Plan) -> tuple[Floats, Floats]:
    rays = _rays(item, places)
    best_db = np.zeros(rays.lengths_m.size)
    for _, shadow, loss_db in _screened(item, rays, plan):
        best_db[shadow.hidden] = np.maximum(best_db[shadow.hidden], np.minimum(loss_db, USUAL_MOST_DB))
    if len(rays.lengths_m) == 1:
        return best_db, best_db
    # Each piece counts by how much it is heard, so that hiding a route's nearest part is not enough.
    heard = 1 / np.maximum(1, rays.squared_m2)
    heard_screened = heard * to_energy(-best_db).reshape(heard.shape)
    average = (heard * rays.lengths_m).sum(axis=0) / (heard_screened * rays.lengths_m).sum(axis=0)
    return to_db(average), to_db(heard.max(axis=0) / heard_screened.max(axis=0))


class BarrierWorking:
    """The working of `barrier_db`, for any of the places that a barrier screens."""

    def __init__(self, item: Item, places: Places, plan: Plan) -> None:
        self._item = item
        self._plan = plan
        rays = _rays(item, places)
        # For each path, the best barrier's loss, its index, the path difference, and that times Kmet.
        best = np.full((4, rays.lengths_m.size), -1.0)
        for barrier_index, shadow, loss_db in _screened(item, rays, plan):
            better = loss_db > best[0, shadow.hidden]
            figures = np.array([loss_db, np.full_like(loss_db, barrier_index), shadow.path_difference_m, shadow.bent_m])
            best[:, shadow.hidden[better]] = figures[:, better]
        hidden = (best[1] >= 0).reshape(rays.lengths_m.shape)
        nearest_hidden = np.where(hidden, rays.squared_m2, np.inf).argmin(axis=0)
        self._at_nearest = best.reshape(4, *hidden.shape)[:, nearest_hidden, np.arange(len(nearest_hidden))]
        self._hidden_m = (rays.lengths_m * hidden).sum(axis=0)

    def words(self, place: int) -> str:
        loss_db, barrier_index, difference_m, bent_m = map(float, self._at_nearest[:, place])
        bands_hz, _ = _bands(self._item)
        bands = "at 500 Hz, for want of a spectrum" if len(bands_hz) == 1 else "from 63 Hz to 8 kHz"
        over_top_db = -to_db(iso9613.over_top(np.array([bent_m]), bands_hz)[:, 0])
        words = (
            f"ISO 9613-2. {self._share_hidden(place)}{self._plan.barrier_name(int(barrier_index))}: "
            f"path difference {formatting.fixed(difference_m, 3)} m; "
            f"over its top {', '.join(map(formatting.fixed, over_top_db.tolist()))} dB {bands}; "
            f"A-weighted, with what comes round its ends, {formatting.fixed(loss_db)} dB"
        )
        if loss_db > USUAL_MOST_DB:
            words += f", of which {USUAL_MOST_DB} count"
        return words

    def _share_hidden(self, place: int) -> str:
        if source_count(self._item) == 1:
            return ""
        percent = round(100 * float(self._hidden_m[place]) / geometry.length_m(self._item.outline))
        share = "All" if percent == 100 else f"About {percent} %"
        return f"{share} of the route is hidden. At the nearest, "
