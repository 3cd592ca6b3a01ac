"""The programme of several documents, as the command line gives it."""

import math
from collections.abc import Mapping
from typing import Any

from calculator.assessment import Result, formatting
from calculator.assessment.programme.eligibility import annex_e4
from calculator.assessment.programme.footprint import footprint
from calculator.assessment.programme.sums import Programme
from calculator.exchange.inputs.parsing import UnreadableError
from calculator.exchange.tables.cells import Row, Table, figure


def programme_data(results: Mapping[str, Result]) -> dict[str, Any]:
    """`results` are by the names of their files."""
    methods = {result.method.name: name for name, result in results.items()}
    if len(methods) > 1:
        which = formatting.listed([f"{name} uses {method}" for method, name in methods.items()])
        raise UnreadableError(f"The jobs of one programme must share a method, but {which}.")
    names_by_key: dict[str, str] = {}
    jobs = {}
    left_out = []
    notes = []
    for file_name, result in results.items():
        document = result.document
        names = [document.receiver_name(index) for index in range(len(document.receivers))]
        keys = [formatting.address_key(name) or name for name in names]
        jobs[file_name] = footprint(result, keys)
        for activity_index, activity in enumerate(document.activities):
            if activity.items and activity.hours is None:
                left_out.append({"job": file_name, "why": f"{document.activity_name(activity_index)} has no dates."})
        for key, name in zip(keys, names, strict=True):
            names_by_key.setdefault(key, name)
        if not all(receiver.name.strip() for receiver in document.receivers):
            notes.append(f"{file_name} has a neighbour with no name, which is matched by its number.")
        if result.open_doubts:
            notes.append(f"{file_name} has an open question, and is summed as entered.")
    for file_name, job in jobs.items():
        own_keys = set(job.keys)
        absent = [name for key, name in names_by_key.items() if key not in own_keys]
        if absent and job.days:
            notes.append(f"{file_name} does not assess {formatting.listed(absent)}, so it adds nothing there.")

    programme = Programme(jobs, list(names_by_key))
    neighbours: list[dict[str, Any]] = []
    for index, name in enumerate(names_by_key.values()):
        loudest_db = float(programme.loudest_db[index])
        is_summed = not math.isnan(loudest_db)
        neighbours.append(
            {
                "name": name,
                "nights_over": int(programme.nights_over[index]) if is_summed else None,
                "longest_run": int(programme.longest_run[index]) if is_summed else None,
                "days_over": int((programme.day_excess_db[:, index] > 0).sum()) if is_summed else None,
                "loudest_laeq": loudest_db if is_summed else None,
                "annex_e4": [],
            }
        )
    for found in annex_e4(programme):
        days = {name: getattr(found, name) for name in ("name", "in_15_days", "in_6_months", "eligible")}
        neighbours[found.key_index]["annex_e4"].append(days)
    return {"neighbours": neighbours, "left_out": left_out, "notes": notes}


def programme_table(data: Mapping[str, Any]) -> Table:
    rows: list[Row] = []
    has_schemes = any(neighbour["annex_e4"] for neighbour in data["neighbours"])
    for neighbour in data["neighbours"]:
        row: Row = {
            "Neighbour": neighbour["name"],
            "Nights over": neighbour["nights_over"],
            "Longest run": neighbour["longest_run"],
            "Days over": neighbour["days_over"],
            "Loudest LAeq (dB)": figure(neighbour["loudest_laeq"]),
        }
        if has_schemes:
            row["Eligible for"] = "; ".join(scheme["name"] for scheme in neighbour["annex_e4"] if scheme["eligible"])
        rows.append(row)
    return Table("Programme", rows)
