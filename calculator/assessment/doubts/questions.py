"""Every question that a document raises, each with a key that a confirmation can name."""

import hashlib
import re
from collections import Counter
from dataclasses import replace

from calculator.assessment.doubts import row_rules, site_rules, vibration_rules
from calculator.assessment.results.doubt import Question
from calculator.assessment.results.result import Result


def questions(result: Result) -> list[Question]:
    """A rule gives, in place of a key, the facts that a confirmation would vouch for."""
    raised: list[Question] = []
    for activity_index in range(len(result.document.activities)):
        rows = row_rules.counted_rows(result, activity_index)
        raised += row_rules.questions(rows)
        raised += vibration_rules.questions(result, activity_index, rows)
        raised += site_rules.permit_questions(result, activity_index, rows)
    raised += site_rules.questions(result)

    seen: Counter[str] = Counter()
    keyed = []
    for question in raised:
        # A workbook loses a number's last digit, which must not make a confirmation lapse.
        facts = re.sub(r"\d+\.\d{7,}", lambda number: str(round(float(number[0]), 6)), question.key)
        key = f"{question.rule}-{hashlib.sha256(facts.encode()).hexdigest()[:12]}"
        seen[key] += 1
        if seen[key] > 1:
            key += f"-{seen[key]}"
        keyed.append(replace(question, key=key))
    return keyed
