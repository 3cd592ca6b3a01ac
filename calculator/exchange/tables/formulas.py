"""Each method's arithmetic as spreadsheet formulas: the one place where it is written twice.

A name in braces is a cell: `{distance_m}` an input of the same row, in metres, `{r_facade}` one of its neighbour,
`{o_assessment_period_h}` a setting, `{start}` the row's level at 10 m and `{c_barrier}` one of its corrections.
`{all_quantity}` is that column for the whole activity. The tests have a spreadsheet recalculate these.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from calculator.acoustics import bs5228, hong_kong
from calculator.assessment import Document
from calculator.assessment.document.model import Options
from calculator.exchange.inputs.noise_specs import BARRIERS, LEVEL_KINDS


class Formulas(NamedTuple):
    corrections: dict[str, str]
    """By the key of a term in the column."""
    maximum: str = ""
    machines: str = ""
    """How many of the row's machines the total counts, where its level is that of one."""
    in_pairs: bool = False
    """Whether the total is summed by the GW-TM's Table 4."""
    notional_m: str = ""
    """A row's distance, where the method works it out."""


def _listed(numbers: Iterable[float]) -> str:
    return "{{" + ",".join(f"{each:.12g}" for each in numbers) + "}}"


def whole(formula: str) -> str:
    return f"INT({formula}+0.500000001)"


def look_up(value: str, table: dict[float, float] | dict[int, int]) -> str:
    return f"LOOKUP({value},{_listed(table)},{_listed(table.values())})"


# A cell that is empty when it is needed, or holds words, gives an error: N() or ISNUMBER() would hide it.
START = (
    f'IF({{level}}<>"",{{level}}+IF({{level_kind}}="{LEVEL_KINDS["lwa"]}",-28,'
    f'IF({{level_kind}}="{LEVEL_KINDS["lp_50ft"]}",20*LOG10(1.524),'
    f'IF({{level_kind}}="{LEVEL_KINDS["lp_measured"]}",20*LOG10({{measured_at_m}}/10),0))),'
    'IF({library}="",NA(),{library}))'
)
_FAST, _SLOW, _FACADE = '{movement}="Fast"', '{movement}="Slow"', 'IF({r_facade}="yes",3,0)'
_ANGLE = {"angle": f"IF({_FAST},10*LOG10({{angle_of_view_deg}}/180),0)"}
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
    own = {
        # The ratio is capped where its power is already nothing, because a spreadsheet calls an underflow an error.
        "slow": f"IF({_SLOW},10*LOG10(MIN(1,0.07+0.6^MIN(200,{{site_length_m}}/{{distance_m}}))),0)",
        "facade": f"IF({_FAST},0,{_FACADE})",
        "road_constant": f"IF({_FAST},-5+{_FACADE},0)",
    }
    return Formulas(_SHARED | own, f"{{maximum}}-20*LOG10({{distance_m}}/10)+{_FACADE}-ABS({{maximum_screening_db}})")


def _bs5228(options: Options) -> Formulas:
    ratio, rows = "MAX(0.5,ROUND({site_length_m}/{distance_m},9))", list(bs5228.TABLE_F2.items())
    slopes = {x: (f2 - f1) / (x2 - x) for (x, f1), (x2, f2) in zip(rows, [*rows[1:], (11, rows[-1][1])], strict=True)}
    from_row = f"({ratio}-{look_up(ratio, {x: x for x in slopes})})"
    between_rows = f"{look_up(ratio, bs5228.TABLE_F2)}+{from_row}*{look_up(ratio, slopes)}"
    factor = f"IF({ratio}>10,{bs5228.FACTOR_PAST_TABLE_F2},{between_rows})"
    soft = (
        f"IF(OR({_FAST},{{distance_m}}<25),0,MAX(0,5*LOG10({{distance_m}}/10)-2)*{{r_soft_ground_pct}}/100"
        "*MAX(0,MIN(1,(15-MAX({height_m},{r_height_m}))/12.5)))"
    )
    own = {
        "slow": f"IF({_SLOW},10*LOG10(IF({{site_length_m}}>0,{factor},0)),0)",
        "engines": f'IF(AND({_FAST},{{twin_engine}}="yes"),3,0)',
        "ground": f"IF({soft}>ABS({{screening_db}}),-{soft},0)",
        "screening": "IF({c_ground}<0,0,-ABS({screening_db}))",
        "duration": 'IF({duration_h}="",0,NA())',
    }
    if options.assessment_period_h:
        own["duration"] = 'IF({duration_h}="",0,10*LOG10(MIN(1,{duration_h}/{o_assessment_period_h})))'
    return Formulas(_SHARED | _ANGLE | own)


def _fta(options: Options) -> Formulas:
    if options.fta_assessment == "detailed":
        return Formulas(_SHARED | {"ground": f"IF({_FAST},0,-10*{{r_ground_factor}}*LOG10({{distance_m}}/15.24))"})
    corrections = _SHARED | {"quantity": f"IF({_FAST},10*LOG10({{quantity}}),0)"}
    del corrections["time"]
    others, own = "ROUND({all_laeq},9)", "ROUND({laeq},9)"
    ahead = f"(({others}>{own})+({others}=" + own + ")*(ROW({all_laeq})<ROW({laeq})))"
    counts = '(({all_movement}="Fast")+({all_movement}<>"Fast")*ROUNDUP({all_quantity},0))'
    louder = f'SUMPRODUCT(({{all_included}}="yes")*{ahead}*{counts})'
    return Formulas(corrections, machines=f"MAX(0,MIN(IF({_FAST},1,ROUNDUP({{quantity}},0)),2-{louder}))")


def _hong_kong(options: Options) -> Formulas:
    counted, levels = '({all_included}="yes")', whole("{all_start}")
    in_view = f'{counted}*({{all_in_view}}="yes")'
    counts = '(({all_movement}="Fast")+({all_movement}<>"Fast")*{all_quantity})'
    total = whole(f"10*LOG10(SUMPRODUCT({counted}*{counts}*10^({levels}/10)))")
    hidden, quiet = f"SUMPRODUCT({in_view})=0", f"SUMPRODUCT({in_view}*({levels}>={total}-15))=0"
    own = {
        "barrier": f'IF({{r_barrier}}="{BARRIERS["substantial"]}",IF({hidden},-10,IF({quiet},-5,0)),'
        f'IF(AND({{r_barrier}}="{BARRIERS["adjacent"]}",{hidden}),-5,0))',
        "facade": _FACADE,
        "reverberation": "{r_reverberation_db}",
    }
    notional = (
        'IF({fixed_position}="yes",{distance_m},IF(COUNT({r_boundary_m},{r_site_depth_m},{r_site_width_m})<3,NA(),'
        "{r_boundary_m}+MIN(50,MIN({r_site_depth_m},5*{r_site_width_m})/4)))"
    )
    if options.hk_arithmetic == "exact":
        return Formulas(_SHARED | own | {"screening": "MIN(0,-ABS({screening_db})-{c_barrier})"}, notional_m=notional)
    metres = whole("{distance_m}")
    table_5 = f"IF({metres}>300,{whole(f'20*LOG10({metres})+8')},{look_up(metres, hong_kong.TABLE_5)})"
    refused = f"OR({_FAST},{{time_pct}}<>100,{{screening_db}}<>0,{{quantity}}<>INT({{quantity}}))"
    own |= {
        "rounding": f"IF({refused},NA(),{whole('{start}')}-{{start}})",
        "distance": f"IF({{distance_m}}*1>0,28-{table_5},NA())",
    }
    return Formulas(own, machines="{quantity}", in_pairs=True, notional_m=notional)


_BY_METHOD: dict[str, Callable[[Options], Formulas]] = {
    "nzs6803": _nzs6803,
    "bs5228": _bs5228,
    "fta": _fta,
    "hk": _hong_kong,
}


def formulas_for(document: Document) -> Formulas:
    own = _BY_METHOD[document.method](document.options)
    drawn = any(item.route and item.movement == "fast" for each in document.activities for item in each.items)
    return own._replace(corrections=own.corrections | _ANGLE) if drawn else own
