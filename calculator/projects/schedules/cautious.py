"""The work as it would be if what is in question went the wrong way. The margin and the letters go by this."""

from calculator.assessment import Result
from calculator.assessment.analysis.item_assumptions import named_as_louder
from calculator.assessment.engine import assess_unfinished


def misnamed_rows(result: Result) -> list[str]:
    """A sentence for each row that is named as a louder machine than its library entry measured."""
    sentences = []
    for activity in result.document.activities:
        for item in activity.items:
            assumption = named_as_louder(item, result.catalogue) if item.included else None
            if assumption:
                sentences.append(f"{item.label}: {assumption.words}.")
    return list(dict.fromkeys(sentences))


def cautious_result(result: Result) -> Result:
    """With the cautious answer to each open doubt, and each row as loud as its name says."""
    document = result.document
    for activity_index, activity in enumerate(document.activities):
        items = list(activity.items)
        for row, item in enumerate(items):
            assumption = named_as_louder(item, result.catalogue) if item.included else None
            if assumption:
                items[row] = item.model_copy(update=assumption.cautious_values)
                document = document.with_activity(activity_index, items=tuple(items))
    if document is result.document:
        return result.cautious
    return assess_unfinished(document, result.catalogue).cautious
