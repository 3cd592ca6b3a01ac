"""The whole record: each part in turn, and then the index."""

import zipfile
from collections import defaultdict
from typing import IO

from django.template.loader import render_to_string
from django.utils import timezone

from calculator import __version__
from calculator.projects.models import Member
from calculator.projects.record.archive import Archive, Entry
from calculator.projects.record.monitoring import add_monitoring
from calculator.projects.record.neighbours import add_neighbours
from calculator.projects.record.plans import add_plans
from calculator.projects.record.schedules import add_schedules
from calculator.projects.record.set_up import add_set_up


def write_record(manager: Member, file: IO[bytes]) -> None:
    """It holds no lock, so that people can work meanwhile. Each file is as it stood when it was written."""
    project = manager.project
    with zipfile.ZipFile(file, "w") as zip_file:
        archive = Archive(zip_file)
        add_set_up(archive, project)
        add_neighbours(archive, project)
        add_schedules(archive, manager)
        add_plans(archive, project)
        add_monitoring(archive, project)
        archive.add("Index.html", "", _index(archive, manager).encode())
        sums = "".join(f"{entry.sha256}  {entry.path}\n" for entry in archive.entries)
        archive.add("SHA256SUMS.txt", "", sums.encode())


def _index(archive: Archive, manager: Member) -> str:
    parts: dict[str, list[tuple[str, Entry]]] = defaultdict(list)
    altered = []
    for entry in archive.entries:
        part, _, name = entry.path.partition("/")
        parts[part].append((name, entry))
        if entry.fingerprint and entry.fingerprint != entry.sha256:
            altered.append(entry)
    context = {
        "manager": manager,
        "made_at": timezone.localtime(),
        "version": __version__,
        "parts": list(parts.items()),
        "altered": altered,
        "missing": archive.missing,
    }
    return render_to_string("projects/record/index.html", context)
