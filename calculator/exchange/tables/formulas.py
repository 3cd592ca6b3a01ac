"""Each method's arithmetic as spreadsheet formulas: the one place where it is written twice.

A name in braces is a cell: `{distance_m}` an input of the same row, in metres, `{r_facade}` one of its neighbour,
`{o_assessment_period_h}` a setting, `{start}` the row's level at 10 m and `{c_barrier}` one of its corrections.
`{all_quantity}` is that column for the whole activity. The tests have a spreadsheet recalculate these.

A correction that has no formula here is written as a plain value, which the row's sum still counts.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from calculator.acoustics import bs5228, hong_kong
from calculator.assessment import Document
from calculator.assessment.document.model import Options
from calculator.assessment.document.noise_inputs import BARRIERS, LEVEL_KINDS


class Formulas(NamedTuple):
    corrections: dict[str, str]
    """By the key of a term in the column."""
    maximum: str = ""
    """A row's LAFmax, where the method predicts one."""
    machines: str = ""
    """How many of the row's machines the total counts, where its level is that of one."""
    source_level: str = ""
    """The level by which a row is ranked, where only the loudest count."""
    sources: str = ""
    """How many places in that ranking it takes."""
    in_pairs: bool = False
    """Whether the total is summed by the GW-TM's Table 4."""
    notional_m: str = ""
    """A row's distance, where the method works it out."""


def whole(formula: str) -> str:
    """A formula that rounds another to a whole number, halves upward."""
    return f"INT({formula}+0.500000001)"


def look_up(value: str, table: dict[float, float] | dict[int, int]) -> str:
    """A formula for the table's entry at the largest key that is no more than `value`."""
    return f"LOOKUP({value},{_array(table)},{_array(table.values())})"


def _array(numbers: Iterable[float]) -> str:
    """An array constant. Its braces are doubled, so that they survive the filling in of cell names."""
    return "{{" + ",".join(f"{number:.12g}" for number in numbers) + "}}"


# A cell that is empty when it is needed, or holds words, gives an error: N() or ISNUMBER() would hide it.
START = (
    f'IF({{level}}<>"",{{level}}+IF({{level_kind}}="{LEVEL_KINDS["lwa"]}",-28,'
    f'IF({{level_kind}}="{LEVEL_KINDS["lp_50ft"]}",20*LOG10(1.524),'
    f'IF({{level_kind}}="{LEVEL_KINDS["lp_measured"]}",20*LOG10({{measured_at_m}}/10),0))),'
    'IF({library}="",NA(),{library}))'
)
_FAST = '{movement}="Fast"'
_SLOW = '{movement}="Slow"'
_FACADE = 'IF({r_facade}="yes",3,0)'
_ANGLE = f"IF({_FAST},10*LOG10({{angle_of_view_deg}}/180),0)"
_SHARED = {
    "distance": f"IF({_FAST},-10*LOG10({{distance_m}}),-20*LOG10({{distance_m}}/10))",
    "quantity": "10*LOG10({quantity})",
    "speed": f"IF({_FAST},-10*LOG10({{speed_kmh}}),0)",
    "time": "10*LOG10({time_pct}/100)",
    "screening": "-ABS({screening_db})",
    "facade": _FACADE,
    "road_constant": f"IF({_FAST},-5,0)",
}


def _nzs6803(options: Options) -> Formulas:
    corrections = _SHARED | {
        # The ratio is capped where its power is already nothing, because a spreadsheet calls an underflow an error.
        "slow": f"IF({_SLOW},10*LOG10(MIN(1,0.07+0.6^MIN(200,{{site_length_m}}/{{distance_m}}))),0)",
        "facade": f"IF({_FAST},0,{_FACADE})",
        "road_constant": f"IF({_FAST},-5+{_FACADE},0)",
    }
    maximum = f"{{maximum}}-20*LOG10({{distance_m}}/10)+{_FACADE}-ABS({{maximum_screening_db}})"
    return Formulas(corrections, maximum)


def _bs5228(options: Options) -> Formulas:
    soft_ground_db = (
        f"IF(OR({_FAST},{{distance_m}}<25),0,MAX(0,5*LOG10({{distance_m}}/10)-2)*{{r_soft_ground_pct}}/100"
        "*MAX(0,MIN(1,(15-MAX({height_m},{r_height_m}))/12.5)))"
    )
    if options.assessment_period_h:
        duration = 'IF({duration_h}="",0,10*LOG10(MIN(1,{duration_h}/{assessment_period_h})))'
    else:
        duration = 'IF({duration_h}="",0,NA())'
    corrections = _SHARED | {
        "angle": _ANGLE,
        "slow": f"IF({_SLOW},10*LOG10(IF({{site_length_m}}>0,{_table_f2_factor()},0)),0)",
        "engines": f'IF(AND({_FAST},{{twin_engine}}="yes"),3,0)',
        "ground": f"IF({soft_ground_db}>ABS({{screening_db}}),-{soft_ground_db},0)",
        "screening": "IF({c_ground}<0,0,-ABS({screening_db}))",
        "duration": duration,
    }
    return Formulas(corrections)


def _table_f2_factor() -> str:
    """A formula that interpolates in BS 5228-1 Table F.2."""
    table = bs5228.TABLE_F2
    row_ratios = {}
    slopes = {}
    for low, high in pairwise(table):
        row_ratios[low] = low
        slopes[low] = (table[high] - table[low]) / (high - low)
    last = max(table)
    row_ratios[last] = last
    slopes[last] = 0

    ratio = "MAX(0.5,ROUND({site_length_m}/{distance_m},9))"
    past_row = f"({ratio}-{look_up(ratio, row_ratios)})"
    interpolated = f"{look_up(ratio, table)}+{past_row}*{look_up(ratio, slopes)}"
    return f"IF({ratio}>10,{bs5228.FACTOR_PAST_TABLE_F2},{interpolated})"


def _fta(options: Options) -> Formulas:
    corrections = dict(_SHARED)
    if options.fta_assessment == "detailed":
        corrections["ground"] = f"IF({_FAST},0,-10*{{r_ground_factor}}*LOG10({{distance_m}}/15.24))"
        return Formulas(corrections)

    # The general assessment counts the two loudest machines, unscreened and running all the time.
    corrections["quantity"] = f"IF({_FAST},10*LOG10({{quantity}}),0)"
    del corrections["time"]
    del corrections["screening"]
    # Passes of one vehicle are one source, however many rows they are spread over. The first row takes its place.
    same_vehicle = (
        f'({_FAST})*({{all_included}}="yes")*({{all_movement}}="Fast")*(ROUND({{all_start}},9)=ROUND({{start}},9))'
    )
    is_earlier = "(ROW({all_laeq})<ROW({laeq}))"
    source_level = f"IF({_FAST},10*LOG10(SUMPRODUCT({same_vehicle}*10^({{all_laeq}}/10))),{{laeq}})"
    sources = f"IF({_FAST},IF(SUMPRODUCT({same_vehicle}*{is_earlier})=0,1,0),ROUNDUP({{quantity}},0))"

    # A tie goes to the earlier row.
    all_levels = "ROUND({all_source_level},9)"
    this_level = "ROUND({source_level},9)"
    is_ahead = f"(({all_levels}>{this_level})+({all_levels}={this_level})*{is_earlier})"
    machines_ahead = f"SUMPRODUCT({is_ahead}*{{all_sources}}*(1-{same_vehicle}))"
    machines = f"MAX(0,MIN(IF({_FAST},1,ROUNDUP({{quantity}},0)),2-{machines_ahead}))"
    return Formulas(corrections, machines=machines, source_level=source_level, sources=sources)


def _hong_kong(options: Options) -> Formulas:
    corrections = {
        "barrier": _hong_kong_barrier(),
        "facade": _FACADE,
        "reverberation": "{r_reverberation_db}",
    }
    notional_m = (
        'IF({fixed_position}="yes",{distance_m},IF(COUNT({r_boundary_m},{r_site_depth_m},{r_site_width_m})<3,NA(),'
        "{r_boundary_m}+MIN(50,MIN({r_site_depth_m},5*{r_site_width_m})/4)))"
    )
    if options.hk_arithmetic == "exact":
        corrections["screening"] = "MIN(0,-ABS({screening_db})-{c_barrier})"
        return Formulas(_SHARED | corrections, notional_m=notional_m)

    whole_metres = whole("{distance_m}")
    past_table_5 = whole(f"20*LOG10({whole_metres})+8")
    table_5 = f"IF({whole_metres}>300,{past_table_5},{look_up(whole_metres, hong_kong.TABLE_5)})"
    refused = f"OR({_FAST},{{time_pct}}<>100,{{screening_db}}<>0,{{quantity}}<>INT({{quantity}}))"
    corrections["rounding"] = f"IF({refused},NA(),{whole('{start}')}-{{start}})"
    corrections["distance"] = f"IF({{distance_m}}*1>0,28-{table_5},NA())"
    return Formulas(corrections, machines="{quantity}", in_pairs=True, notional_m=notional_m)


def _hong_kong_barrier() -> str:
    """A formula for GW-TM step 10, which depends on what is in view past the barrier."""
    counted = '({all_included}="yes")'
    in_view = f'{counted}*({{all_in_view}}="yes")'
    levels = whole("{all_start}")
    machines_in_row = '(({all_movement}="Fast")+({all_movement}<>"Fast")*{all_quantity})'
    total = whole(f"10*LOG10(SUMPRODUCT({counted}*{machines_in_row}*10^({levels}/10)))")
    all_hidden = f"SUMPRODUCT({in_view})=0"
    only_quiet_in_view = f"SUMPRODUCT({in_view}*({levels}>={total}-15))=0"
    return (
        f'IF({{r_barrier}}="{BARRIERS["substantial"]}",IF({all_hidden},-10,IF({only_quiet_in_view},-5,0)),'
        f'IF(AND({{r_barrier}}="{BARRIERS["adjacent"]}",{all_hidden}),-5,0))'
    )


_BY_METHOD: dict[str, Callable[[Options], Formulas]] = {
    "nzs6803": _nzs6803,
    "bs5228": _bs5228,
    "fta": _fta,
    "hk": _hong_kong,
}


def formulas_for(document: Document) -> Formulas:
    formulas = _BY_METHOD[document.method](document.options)
    # A haul road that is drawn on the plan has an angle of view, whatever the method.
    for activity in document.activities:
        if any(item.route and item.movement == "fast" for item in activity.items):
            return formulas._replace(corrections=formulas.corrections | {"angle": _ANGLE})
    return formulas
