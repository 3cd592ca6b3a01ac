"""The warnings about an activity's items."""

from calculator.assessment.document.model import Document
from calculator.assessment.document.values import at_receiver
from calculator.assessment.methods import Method
from calculator.assessment.noise.barriers import Stance, stance_of
from calculator.assessment.noise.cautions import Caution, level_cautions, screening_cautions
from calculator.assessment.noise.item_arrays import Plant
from equipment_library.catalogue import Catalogue


class ItemWarnings:
    """Most hold at every receiver, so those are worked out once for each row."""

    def __init__(self, document: Document, method: Method, catalogue: Catalogue, plant: Plant) -> None:
        self._document = document
        self._method = method
        self._catalogue = catalogue
        self._plant = plant
        self._everywhere: dict[int, list[Caution]] = {}

    def at(self, row: int, receiver: int, distance_m: float | None, screening_db: float) -> list[Caution]:
        item = self._plant.items[row]
        if row not in self._everywhere:
            self._everywhere[row] = self._at_every_receiver(row)
        found = list(self._everywhere[row])
        if distance_m is not None:
            found += self._method.cautions(item, distance_m, self._document.options)
        if screening_db:
            found += screening_cautions(screening_db, at_receiver(item.screening_kind, receiver))
        return found

    def _at_every_receiver(self, row: int) -> list[Caution]:
        item = self._plant.items[row]
        found = list(level_cautions(item, self._catalogue))
        if item.route and item.movement == "stationary":
            found.append(Caution("This is drawn as a line but is stationary, so it is taken to be at its loudest."))
        if item.position and item.movement == "fast":
            found.append(Caution("This is placed as a point, so it is taken as a long straight road. Draw its route."))
        if self._barriers_cannot_count(row):
            found.append(Caution("The barriers are not counted for this, as it moves. Draw its route."))
        return found

    def _barriers_cannot_count(self, row: int) -> bool:
        item = self._plant.items[row]
        if not self._document.plan.barriers or item.above_barriers:
            return False
        if self._plant.in_zone[row, 0]:
            return item.movement == "fast"
        return item.position is not None and stance_of(item, self._method.key) is Stance.UNKNOWN
