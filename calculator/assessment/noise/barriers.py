"""What the drawn barriers take off one item's level."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculator.acoustics import geometry, iso9613
from calculator.acoustics.decibels import Floats, to_db, to_energy
from calculator.acoustics.geometry import Places
from calculator.assessment import formatting
from calculator.assessment.document.input_lists import method_reads
from calculator.assessment.document.model import Item
from calculator.assessment.document.plan import Plan
from calculator.assessment.document.screen_presets import USUAL_MOST_DB
from calculator.assessment.noise import trial_points
from calculator.assessment.noise.trial_points import ROUTE_PIECES, Trials
from calculator.assessment.noise.walls import JoinedWall, joined_walls

# Paths times a wall's corners in one go, which keeps the arrays small.
_AT_ONCE = 60_000


class Stance(Enum):
    """Where an item is taken to be, when its screening is worked out."""

    UNKNOWN = auto()
    """It moves, and the plan does not say where, so no barrier can be relied on."""
    AT_ITS_POINT = auto()
    LEAST_SCREENED = auto()
    """Along its site length, square to the neighbour."""
    LOUDEST = auto()
    ALL_ALONG = auto()
    IN_ZONE = auto()


def stance_of(item: Item, method_key: str) -> Stance:
    if item.above_barriers:
        return Stance.UNKNOWN
    if geometry.is_line(item.outline):
        traverses = item.movement == "slow" and method_reads(method_key, "site_length_m") and not item.covers_m
        return Stance.ALL_ALONG if traverses or item.movement == "fast" else Stance.LOUDEST
    if item.movement == "stationary":
        return Stance.AT_ITS_POINT
    if item.movement == "slow" and item.site_length_m:
        return Stance.LEAST_SCREENED
    return Stance.UNKNOWN


def source_count(item: Item) -> int:
    """How many points stand for the item on the plan."""
    if geometry.is_line(item.outline):
        return ROUTE_PIECES
    return min(1, len(item.outline))


def _bands(item: Item) -> tuple[Floats, Floats]:
    return iso9613.band_shares(item.entry.spectrum_db if item.entry else None)


def shadows(sources: Places, ends: Places, walls: Sequence[JoinedWall]) -> list[iso9613.Shadow]:
    """One source may stand for all."""
    found = [iso9613.shadow(sources, ends, joined.wall) for joined in walls]
    return [shadow for shadow in found if shadow]


def best_loss_db(cast: Sequence[iso9613.Shadow], spectrum_db: Sequence[float] | None, path_count: int) -> Floats:
    """What the best single wall takes off each path."""
    bands_hz, shares = iso9613.band_shares(spectrum_db)
    best_db = np.zeros(path_count)
    for shadow in cast:
        best_db[shadow.hidden] = np.maximum(best_db[shadow.hidden], shadow.loss_db(bands_hz, shares))
    return np.minimum(best_db, USUAL_MOST_DB, out=best_db)


def loss_db(item: Item, sources: Places, ends: Places, walls: Sequence[JoinedWall]) -> Floats:
    return best_loss_db(shadows(sources, ends, walls), item.entry.spectrum_db if item.entry else None, len(ends.x_m))


class _Tried(NamedTuple):
    trials: Trials
    loss_db: Floats
    heard: Floats
    """In proportion to each path's energy with no barrier."""

    @classmethod
    def of(cls, item: Item, trials: Trials, places: Places, walls: Sequence[JoinedWall]) -> "_Tried":
        sources = Places(trials.x_m, trials.y_m, item.height_m)
        ends = trials.ends(places)
        heard = 1 / np.maximum(1, geometry.squared_m(*sources, ends))
        return cls(trials, loss_db(item, sources, ends, walls), heard)

    @property
    def screened(self) -> Floats:
        return self.heard * to_energy(-self.loss_db)


def _point(item: Item) -> Places:
    x_m, y_m = np.array(item.outline[:1]).T
    return Places(x_m, y_m, item.height_m)


def _least_screened(item: Item, places: Places, walls: Sequence[JoinedWall]) -> tuple[_Tried, NDArray[np.intp]]:
    trials = trial_points.across(item.outline[0], item.site_length_m or 0, item.height_m, places, walls)
    tried = _Tried.of(item, trials, places, walls)
    return tried, trials.best(-tried.loss_db)


def _loudest(item: Item, places: Places, walls: Sequence[JoinedWall]) -> tuple[_Tried, NDArray[np.intp]]:
    trials = trial_points.along(item.outline, item.height_m, places, walls)
    tried = _Tried.of(item, trials, places, walls)
    return tried, trials.best(tried.screened)


def _all_along(item: Item, places: Places, walls: Sequence[JoinedWall]) -> tuple[_Tried, Floats]:
    """With the length of route that each path stands for: a row for each piece, a column for each place."""
    x_m, y_m, lengths_m = geometry.pieces(item.outline, item.height_m, places, ROUTE_PIECES)
    return _Tried.of(item, trial_points.from_grid(x_m, y_m), places, walls), lengths_m


def barrier_db(item: Item, places: Places, plan: Plan, method_key: str, *, maxima: bool = True) -> Floats:
    """What comes off the average level at each place and, in a second row, what comes off the maximum.

    Without `maxima`, the second row may only repeat the first.
    """
    stance = stance_of(item, method_key)
    walls = joined_walls(plan.barriers)
    x_m, y_m, height_m = np.broadcast_arrays(*places)
    found_db = np.zeros((2, len(x_m)))
    if stance is Stance.UNKNOWN or not walls:
        return found_db
    paths_per_place = 1 if stance is Stance.AT_ITS_POINT else ROUTE_PIECES
    batch_size = max(1, _AT_ONCE // (paths_per_place * max(len(joined.wall.points) for joined in walls)))
    wanted = np.arange(len(x_m))
    if stance is Stance.LEAST_SCREENED:
        # Where even the middle of its line is in view, there is nothing to search for.
        standing = item.model_copy(update={"movement": "stationary"})
        wanted = np.flatnonzero(barrier_db(standing, places, plan, method_key)[0])
    for start in range(0, len(wanted), batch_size):
        batch = wanted[start : start + batch_size]
        found_db[:, batch] = _batch_db(item, stance, Places(x_m[batch], y_m[batch], height_m[batch]), walls, maxima)
    return found_db


def _batch_db(
    item: Item, stance: Stance, places: Places, walls: Sequence[JoinedWall], maxima: bool
) -> Floats | tuple[Floats, Floats]:
    if stance is Stance.AT_ITS_POINT:
        return loss_db(item, _point(item), places, walls)
    if stance is Stance.LEAST_SCREENED:
        tried, least = _least_screened(item, places, walls)
        return tried.loss_db[least]
    if stance is Stance.LOUDEST:
        return _at_loudest_db(item, places, walls)
    # Each piece counts by how much it is heard, so that hiding a route's nearest part is not enough.
    tried, lengths_m = _all_along(item, places, walls)
    in_the_open = (tried.heard.reshape(lengths_m.shape) * lengths_m).sum(axis=0)
    screened = (tried.screened.reshape(lengths_m.shape) * lengths_m).sum(axis=0)
    average_db = to_db(in_the_open / screened)
    return (average_db, _at_loudest_db(item, places, walls)) if maxima else average_db


def _at_loudest_db(item: Item, places: Places, walls: Sequence[JoinedWall]) -> Floats:
    """How much quieter its loudest point is than its nearest would be in the open."""
    tried, loudest = _loudest(item, places, walls)
    return to_db(tried.heard[tried.trials.best(tried.heard)] / tried.screened[loudest])


class BarrierWorking:
    """The working of `barrier_db`, for any of the places that a barrier screens."""

    def __init__(self, item: Item, places: Places, plan: Plan, method_key: str, in_zone: Places | None = None) -> None:
        """`in_zone` is where the item stands for each place, if it follows a zone."""
        self._item = item
        self._plan = plan
        self._stance = Stance.IN_ZONE if in_zone else stance_of(item, method_key)
        walls = joined_walls(plan.barriers)
        self._hidden_m = np.zeros(len(places.x_m))
        sources = in_zone or self._sources(places, walls)
        self._away_m = np.sqrt(geometry.squared_m(*sources, places))
        # For each place, the best barrier's loss, its index, the path difference, and that times Kmet.
        self._best = np.full((4, len(places.x_m)), -1.0)
        for joined in walls:
            shadow = iso9613.shadow(sources, places, joined.wall)
            if shadow:
                wall_db = shadow.loss_db(*_bands(item))
                better = wall_db > self._best[0, shadow.hidden]
                barrier_indexes = np.array(joined.barrier_indexes)[shadow.segment]
                figures = np.array([wall_db, barrier_indexes, shadow.path_difference_m, shadow.bent_m])
                self._best[:, shadow.hidden[better]] = figures[:, better]

    def _sources(self, places: Places, walls: Sequence[JoinedWall]) -> Places:
        """For each place, the point whose path is shown."""
        if self._stance is Stance.LEAST_SCREENED:
            tried, chosen = _least_screened(self._item, places, walls)
        elif self._stance is Stance.LOUDEST:
            tried, chosen = _loudest(self._item, places, walls)
        elif self._stance is Stance.ALL_ALONG:
            tried, lengths_m = _all_along(self._item, places, walls)
            hidden = tried.loss_db > 0
            chosen = tried.trials.best(tried.heard * hidden)
            self._hidden_m = (lengths_m * hidden.reshape(lengths_m.shape)).sum(axis=0)
        else:
            return _point(self._item)
        return Places(tried.trials.x_m[chosen], tried.trials.y_m[chosen], self._item.height_m)

    def words(self, place: int) -> str:
        wall_db, barrier_index, difference_m, bent_m = map(float, self._best[:, place])
        if barrier_index < 0:
            return f"{self._where(place)}it is in view. Nearer, a barrier hides it"
        bands_hz, _ = _bands(self._item)
        bands = "at 500 Hz, for want of a spectrum" if len(bands_hz) == 1 else "from 63 Hz to 8 kHz"
        over_top_db = -to_db(iso9613.over_top(np.array([bent_m]), bands_hz)[:, 0])
        words = (
            f"ISO 9613-2. {self._where(place)}{self._plan.barrier_name(int(barrier_index))}: "
            f"path difference {formatting.fixed(difference_m, 3)} m; "
            f"over its top {', '.join(map(formatting.fixed, over_top_db.tolist()))} dB {bands}; "
            f"A-weighted, with what comes round its ends, {formatting.fixed(wall_db)} dB"
        )
        if wall_db > USUAL_MOST_DB:
            words += f", of which {USUAL_MOST_DB} count"
        return words

    def _where(self, place: int) -> str:
        if self._stance is Stance.LEAST_SCREENED:
            return "Where it is least screened along its site length, "
        if self._stance is Stance.LOUDEST:
            return f"At the loudest point of its line, {formatting.length(float(self._away_m[place]))} away, "
        if self._stance is Stance.IN_ZONE:
            return "At the loudest point of the work zone, "
        if self._stance is Stance.AT_ITS_POINT:
            return ""
        percent = round(100 * float(self._hidden_m[place]) / geometry.length_m(self._item.outline))
        share = "All" if percent == 100 else f"About {percent} %"
        return f"{share} of the route is hidden. At the nearest, "
