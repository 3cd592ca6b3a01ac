"""The credit that a published document owes for a project's addresses."""

from calculator.projects.models import Project

LINZ_CREDIT = (
    "Addresses and building outlines: contains data sourced from the LINZ Data Service licensed for reuse under "
    "CC BY 4.0."
)
# As LINZ's `address_id` and `building_id` are stored.
_LINZ_ID = r"^(building )?[0-9]+(/[0-9]+)?$"


def address_credits(project: Project) -> list[str]:
    """No file states its source, so LINZ's data is known by its ids and by lying in New Zealand."""
    in_use = project.addresses.filter(retired=False)
    from_linz = in_use.filter(source_id__regex=_LINZ_ID) if _is_in_new_zealand(project) else in_use.none()
    credits = []
    linz_count = from_linz.count()
    if linz_count:
        credits.append(LINZ_CREDIT)
    if in_use.count() > linz_count:
        credits.append(f"{'Other addresses' if linz_count else 'The addresses'} were supplied by the project.")
    return credits


def _is_in_new_zealand(project: Project) -> bool:
    """The Chatham Islands lie east of 180 degrees."""
    origin = project.origin
    return origin is not None and -48 < origin.latitude < -34 and 166 < origin.longitude % 360 < 185
