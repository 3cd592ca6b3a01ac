"""The calculator page, turned to one activity and one neighbour."""

from functools import cached_property
from urllib.parse import urlencode

from calculator.worksheet.draft.to_document import Reading
from calculator.worksheet.editing.editor import Editor
from calculator.worksheet.models import Sheet
from calculator.worksheet.page import problems
from calculator.worksheet.page.add_buttons import AddButtons
from calculator.worksheet.page.advice import HelpCard
from calculator.worksheet.page.doubts import Doubts
from calculator.worksheet.page.equipment import EquipmentCard
from calculator.worksheet.page.inputs import Form
from calculator.worksheet.page.limits import LimitsCard
from calculator.worksheet.page.matrix import Matrix
from calculator.worksheet.page.method import MethodCard
from calculator.worksheet.page.neighbour import NeighbourCard
from calculator.worksheet.page.plan import AT_REST, WHILE_MOVING, PlanCard
from calculator.worksheet.page.plan_scene import PlanScene
from calculator.worksheet.page.results import ResultsPanel
from calculator.worksheet.page.selection import neighbour_name, select
from calculator.worksheet.page.setbacks import SetbacksCard
from calculator.worksheet.page.tabs import Tabs
from calculator.worksheet.page.title_bar import TitleBar
from calculator.worksheet.page.vibration import VibrationCard
from calculator.worksheet.page.when import WhenCard


class Page:
    """Hands each card what it needs, and the templates the cards.

    A card works nothing out until a template asks for it, because a keystroke redraws only a few of them.
    """

    def __init__(
        self,
        sheet: Sheet,
        editor: Editor,
        *,
        show: str = "",
        editable: bool = False,
        start: str = "",
        folded: str = "",
    ) -> None:
        """`show` is read by `select`. `start` names what a sheet that is not stored yet starts from.

        `folded` names a slow card that need not be filled.
        """
        reading = Reading(editor.draft, editor.catalogue)
        selection = select(reading, show)
        form = Form(editor.draft, editable, problems.of_every_input(reading), sheet.overrides)

        self._reading = reading
        self._start = start
        self.sheet = sheet
        self.editable = editable
        self.selection = selection
        self.form = form
        self.document = reading.document
        self.method = reading.result.method
        self.neighbour_name = neighbour_name(reading, selection)

        self.title_bar = TitleBar(reading, form, editor.history.undo_label)
        self.tabs = Tabs(reading, selection)
        self.equipment = EquipmentCard(reading, selection, form)
        self.vibration = VibrationCard(reading, selection, form)
        self.when = WhenCard(reading, selection, form)
        self.neighbour = NeighbourCard(reading, selection, form)
        self.limits = LimitsCard(reading, selection, form)
        self.setbacks = SetbacksCard(reading.result, selection, is_folded=folded == "setbacks")
        self.method_card = MethodCard(reading, form)
        self.add_buttons = AddButtons(editor.draft, sheet.overrides)
        self.plan = PlanCard(reading, selection, form)
        self.results = ResultsPanel(reading, selection)
        self.doubts = Doubts(reading, selection, form, sheet.overrides)
        self.help = HelpCard(reading.result, selection)

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix(self._reading, self.selection)

    @property
    def asks_address_under_rows(self) -> bool:
        """One neighbour's card is folded away, so its address is asked for beside the distances to it."""
        return bool(self.equipment.rows) and not self.selection.many_receivers

    @property
    def neighbours_left_out(self) -> str:
        return self.sheet.overrides.warning(self._reading.draft, self._reading.result)

    @property
    def is_over(self) -> bool:
        return any(verdict.status.exceeds for verdict in self.results.verdicts)

    @property
    def scene_at_rest(self) -> PlanScene:
        return PlanScene(self._reading.result, self.selection, self.plan.things, self.sheet.id, AT_REST)

    @property
    def first_scene(self) -> PlanScene:
        """Fine contours round barriers would hold a street's page up. They follow with the next advice."""
        is_slow = self.selection.is_street and self.document.plan.barriers and self.editable
        return self.scene_while_moving if is_slow else self.scene_at_rest

    @property
    def scene_while_moving(self) -> PlanScene:
        return PlanScene(self._reading.result, self.selection, self.plan.things, self.sheet.id, WHILE_MOVING)

    @property
    def url(self) -> str:
        return self.sheet.get_absolute_url() + self.query

    @property
    def query(self) -> str:
        """The query string that opens the page as it is now, with its "?". Empty if none is needed."""
        parameters = {}
        if self._start and not self.sheet.revision:
            parameters["start"] = self._start
        if self.selection.show:
            parameters["show"] = self.selection.show
        if not parameters:
            return ""
        return "?" + urlencode(parameters, safe=":")
