"""Gives each calculated cell its formula."""

from functools import cached_property

from calculator.assessment import Result
from calculator.assessment.results.item_results import ItemResult
from calculator.assessment.results.outcomes import Outcome
from calculator.exchange.exporting.workbook.sheets import ENERGY, WORKING, Placed
from calculator.exchange.inputs import noise_specs
from calculator.exchange.inputs.spec import Field
from calculator.exchange.tables import result_tables
from calculator.exchange.tables.formulas import START, formulas_for
from calculator.exchange.tables.result_tables import CORRECTIONS, ITEM_LEVEL, MAXIMUM, START_LEVEL, TOTAL


class Linker:
    def __init__(self, result: Result, placed: dict[str, Placed]) -> None:
        self.result, self.placed, self.totals = result, placed, placed["Totals"]
        self.formulas, self.receivers = formulas_for(result.document), len(result.document.receivers)
        self.specs = noise_specs.offered(result.method)
        self.rows: list[range] = []
        """The equipment rows of each activity at each neighbour."""

    def link(self) -> None:
        first = 0
        for n, outcome in enumerate(self.result.results):
            for row, each in enumerate(outcome.items, first):
                self._share_inputs(row, row - outcome.receiver_index * len(outcome.items))
                if each.laeq is not None:
                    self._item(row, each, outcome, first)
                elif not each.item.included:
                    self._unfinished(row)
            if outcome.laeq is not None:
                self._total(n, outcome, first, first + len(outcome.items) - 1)
            self.rows.append(range(first, first + len(outcome.items)))
            first += len(outcome.items)
        for n, outcome in enumerate(self.result.combined, len(self.result.results)):
            self._combined(n, outcome)
        first = 0
        for n, outcome in enumerate((*self.result.results, *self.result.combined)):
            if outcome.exceeds is not None:
                self._periods(n, outcome, first)
            first += len(outcome.periods)

    def _share_inputs(self, row: int, first_row: int) -> None:
        """A machine is described once, at the first neighbour, and its other rows follow."""
        inputs = self.placed["Equipment"]
        for field in self.specs.item.values() if row != first_row else ():
            if not field.per_receiver and field.kind != "json" and field.heading in inputs.columns:
                cell = inputs.cell(first_row, field.heading, inputs)
                inputs.formulas[row, field.heading] = f'IF({cell}="","",{cell})'

    def _unfinished(self, row: int) -> None:
        """A row with no working must spoil the total if it is switched on, rather than add nothing."""
        working = self.placed[WORKING]
        counted = self.placed["Equipment"].cell(row, noise_specs.ITEM["included"].heading, working)
        working.formulas[row, ENERGY] = f'IF({counted}="yes",NA(),0)'

    def _cells(self, row: int, outcome: Outcome, first: int) -> dict[str, str]:
        """What each name in a method's formulas stands for."""
        inputs, working, neighbours = self.placed["Equipment"], self.placed[WORKING], self.placed["Neighbours"]
        cells, last = {}, first + len(outcome.items) - 1

        def in_metres(field: Field, cell: str) -> str:
            return cell if field.scale == 1 else f"({cell}*{field.scale:.12g})"

        for path, field in self.specs.item.items():
            if field.heading in inputs.columns:
                cells[path] = in_metres(field, inputs.cell(row, field.heading, working))
                cells[f"all_{path}"] = inputs.span((first, field.heading), (last, field.heading), working)
        for path, heading in result_tables.WORKED_OUT.items():
            if inputs.table.rows[row].get(heading) is not None:
                cells[path] = inputs.cell(row, heading, working)
        for path, field in self.specs.receiver.items():
            if field.heading in neighbours.columns:
                cells[f"r_{path}"] = in_metres(field, neighbours.cell(outcome.receiver_index, field.heading, working))
        for name, heading in {"start": START_LEVEL, "laeq": ITEM_LEVEL}.items():
            cells[name] = working.cell(row, heading, working)
            cells[f"all_{name}"] = working.span((first, heading), (last, heading), working)
        cells |= {f"c_{key}": working.cell(row, CORRECTIONS[key], working) for key in self.formulas.corrections}
        cells = {"maximum_screening_db": cells["screening_db"], "angle_of_view_deg": "180", **cells}
        return cells | self._settings | {"library": inputs.cell(row, result_tables.LIBRARY_LEVEL, working)}

    @cached_property
    def _settings(self) -> dict[str, str]:
        settings, paths = self.placed[result_tables.MARK], {f.heading: path for path, f in self.specs.settings.items()}
        return {
            paths[name].replace("options.", "o_"): settings.cell(n, "Value", self.placed[WORKING])
            for n, row in enumerate(settings.table.rows)
            if (name := str(row["Setting"])) in paths
        }

    def _item(self, row: int, each: ItemResult, outcome: Outcome, first: int) -> None:
        working, cells = self.placed[WORKING], self._cells(row, outcome, first)
        if each.distance_from == "notional":
            inputs, heading = self.placed["Equipment"], result_tables.WORKED_OUT["distance_m"]
            given = {**cells, "distance_m": inputs.cell(row, self.specs.item["distance_m"].heading, working)}
            inputs.formulas[row, heading] = self.formulas.notional_m.format_map(given)
        counted, headings = f'{cells["included"]}="yes"', list(working.columns)
        terms = working.span((row, START_LEVEL), (row, headings[headings.index(ITEM_LEVEL) - 1]), working)
        own = {
            START_LEVEL: START.format_map(cells),
            **{CORRECTIONS[key]: formula.format_map(cells) for key, formula in self.formulas.corrections.items()},
            ITEM_LEVEL: f"SUM({terms})",
            ENERGY: f"IF({counted},10^({working.cell(row, ITEM_LEVEL, working)}/10),0)",
        }
        if self.formulas.machines:
            own[result_tables.MACHINES] = f"IF({counted},{self.formulas.machines.format_map(cells)},0)"
            own[ENERGY] += f"*{working.cell(row, result_tables.MACHINES, working)}"
        if outcome.laeq is not None:
            energies = working.span((first, ENERGY), (first + len(outcome.items) - 1, ENERGY), working)
            own[result_tables.SHARE] = f'IF({counted},100*{working.cell(row, ENERGY, working)}/SUM({energies}),"")'
        if self.formulas.maximum:
            typed, otherwise = (
                self.formulas.maximum.format(**cells, maximum=cells[key]) for key in ("lmax_10m", "start")
            )
            if not (each.item.entry and each.item.entry.drive_by):
                otherwise = '""'
            own[MAXIMUM] = f'IF({counted},IF({cells["lmax_10m"]}="",{otherwise},{typed}),"")'
        working.formulas |= {(row, heading): formula for heading, formula in own.items()}

    def _total(self, n: int, outcome: Outcome, first: int, last: int) -> None:
        working, totals = self.placed[WORKING], self.totals
        totals.formulas[n, TOTAL] = f"10*LOG10(SUM({working.span((first, ENERGY), (last, ENERGY), totals)}))"
        if self.formulas.maximum:
            totals.formulas[n, MAXIMUM] = _highest(working.span((first, MAXIMUM), (last, MAXIMUM), totals))

    def _combined(self, n: int, outcome: Outcome) -> None:
        totals, rows = self.totals, [a * self.receivers + outcome.receiver_index for a in outcome.activities]
        rows = [row for row in rows if self.result.results[row].laeq is not None]
        if rows:
            totals.formulas[n, TOTAL] = (
                f"10*LOG10({'+'.join(f'10^({totals.cell(row, TOTAL, totals)}/10)' for row in rows)})"
            )
        if rows and self.formulas.maximum:
            totals.formulas[n, MAXIMUM] = _highest(",".join(totals.cell(row, MAXIMUM, totals) for row in rows))

    def _periods(self, n: int, outcome: Outcome, first: int) -> None:
        periods, totals = self.placed["Periods worked"], self.totals
        for row, each in enumerate(outcome.periods, first):
            level, limit = (periods.cell(row, name, periods) for name in (ITEM_LEVEL, result_tables.LIMIT))
            periods.formulas[row, ITEM_LEVEL] = totals.cell(n, TOTAL, periods)
            if each.period.measure != "LAeq":
                periods.formulas[row, ITEM_LEVEL] += f"+{periods.cell(row, result_tables.AVERAGING, periods)}"
            if each.laeq_margin_db is not None:
                periods.formulas[row, result_tables.MARGIN] = f"{limit}-ROUND({level},0)"
            if self.formulas.maximum and each.period.lafmax_db is not None:
                highest = totals.cell(n, MAXIMUM, periods)
                margin = f"{periods.cell(row, result_tables.MAX_LIMIT, periods)}-ROUND({highest},0)"
                # A machine with no maximum could be the loudest, so the others can fail but cannot pass.
                judged = f'IF(OR({margin}<0,{self._every_maximum_known(outcome)}),{margin},"not predicted")'
                periods.formulas[row, result_tables.MAX_MARGIN] = f'IF({highest}="","not predicted",{judged})'
        if outcome.margin_db is not None:
            last = first + len(outcome.periods) - 1
            margins = (name for name in (result_tables.MARGIN, result_tables.MAX_MARGIN) if name in periods.columns)
            spans = (periods.span((first, name), (last, name), totals) for name in margins)
            least = f"MIN({','.join(spans)})"
            totals.formulas[n, "Verdict"] = (
                f'IF({least}<0,"Over the limits by up to "&ROUND(-{least},2)&" dB","Within the limits")'
            )

    def _every_maximum_known(self, outcome: Outcome) -> str:
        working, periods = self.placed[WORKING], self.placed["Periods worked"]
        rows = [own for a in outcome.activities if (own := self.rows[a * self.receivers + outcome.receiver_index])]
        maxima, energies = (
            [working.span((own[0], name), (own[-1], name), periods) for own in rows] for name in (MAXIMUM, ENERGY)
        )
        counted = "+".join(f'COUNTIF({span},">0")' for span in energies)
        return f"COUNT({','.join(maxima)})={counted}"


def _highest(cells: str) -> str:
    return f'IF(COUNT({cells})=0,"",MAX({cells}))'
