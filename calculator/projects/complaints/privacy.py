"""Keeps neighbours' names and numbers from the council, also where someone typed them into a description."""

import re
from collections import defaultdict
from collections.abc import Iterable

from calculator.projects.complaint_models import Contact, ContactChange
from calculator.projects.complaints.forms import STAGES
from calculator.projects.models import Member, Project
from calculator.projects.monitoring_models import Reading

PERSONAL = ("name", "phone", "notes")
PROSE = ("description", "staff", "withdrawn", *STAGES)
WITHHELD = "[withheld]"
ERASED = "[erased]"
_NOT_NAMES = frozenset(
    {"mr", "mrs", "ms", "miss", "dr", "and", "the", "of", "at", "no", "not", "given", "resident", "neighbour"}
)
_ANY_EMAIL = r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+"
# Nine digits or more, so that a date is not taken for one.
_ANY_PHONE = r"(?<![\w/:.-])\(?(?:\+|0)\d(?:[ ()-]{0,2}\d){7,12}(?![\d:])"
_HOUSE_NUMBER = re.compile(r"(?:\b(?:flat|unit|apartment|apt|level|no)\.? *)?\b[a-z]?\d[\w/-]*,?", re.IGNORECASE)
_LEAST_PHONE_DIGITS = 6


def street_of(place: str) -> str:
    """Without the house's number, which would say who complained."""
    return " ".join(_HOUSE_NUMBER.sub(" ", place).split()).strip(" ,/") or "Not given"


def _whole(text: str) -> str:
    escaped = r"\s+".join(map(re.escape, text.split()))
    # Chinese and Japanese put no space around a name.
    return escaped if text[0] >= "\u2e80" else rf"(?<!\w){escaped}(?!\w)"


def _patterns(names: Iterable[str], phones: Iterable[str], *, parts: bool) -> set[str]:
    """With `parts`, each word of a name as well. Without, a name of one word is too likely to mean something else."""
    patterns = set()
    for name in names:
        words = [word for word in re.findall(r"[^\W\d_]{2,}", name) if word.casefold() not in _NOT_NAMES]
        if words and len(name.split()) > 1:
            patterns.add(_whole(name))
        if parts:
            patterns.update(map(_whole, words))
    for phone in phones:
        patterns.update(map(_whole, re.findall(_ANY_EMAIL, phone)))
        for number in re.findall(r"\d[\d ().-]*", phone):
            digits = re.sub(r"\D", "", number)
            if len(digits) >= _LEAST_PHONE_DIGITS:
                patterns.add(r"[ ().-]{0,2}".join(digits))
    return patterns


def _compiled(patterns: Iterable[str]) -> re.Pattern[str]:
    longest_first = sorted(patterns, key=len, reverse=True)
    return re.compile("|".join(longest_first) or "(?!)", re.IGNORECASE)


class Withholder:
    """Knows every name and number in a project's register, and those that have since been corrected."""

    def __init__(self, project: Project) -> None:
        self._known: dict[str, dict[int, set[str]]] = {"name": defaultdict(set), "phone": defaultdict(set)}
        self._ids_by_address: dict[object, list[int]] = defaultdict(list)
        for contact_id, name, phone, address_id in project.register.values_list("pk", "name", "phone", "address"):
            self._ids_by_address[address_id].append(contact_id)
            self._known["name"][contact_id].add(name)
            self._known["phone"][contact_id].add(phone)
        for change in ContactChange.objects.filter(contact__project=project, field__in=self._known):
            self._known[change.field][change.contact_id].add(change.before)
        patterns = {_ANY_EMAIL, _ANY_PHONE}
        for contact_id in self._known["name"]:
            patterns |= self.patterns_of(contact_id, parts=False)
        self._anyone = _compiled(patterns)

    def patterns_of(self, contact_id: int, *, parts: bool) -> set[str]:
        return _patterns(self._known["name"][contact_id], self._known["phone"][contact_id], parts=parts)

    def _household(self, address_id: object) -> set[str]:
        """Every part of every name that is recorded at one of the project's addresses."""
        patterns: set[str] = set()
        if address_id:
            for contact_id in self._ids_by_address[address_id]:
                patterns |= self.patterns_of(contact_id, parts=True)
        return patterns

    def text(self, text: str) -> str:
        return self._anyone.sub(WITHHELD, text)

    def about(self, reading: Reading | None, text: str) -> str:
        """What was done about a reading may well name the people who live there, and by one name only."""
        patterns = self._household(reading.address_id) if reading else set()
        return _compiled(patterns).sub(WITHHELD, self.text(text))

    def contact(self, contact: Contact) -> Contact:
        """A copy for the council. It has no id, so nothing personal can be reached through it."""
        shown = Contact(project_id=contact.project_id)
        for name in ("number", "kind", "day", "time", "follow_up_due", *[f"{stage}_on" for stage in STAGES]):
            setattr(shown, name, getattr(contact, name))
        own = _compiled(self.patterns_of(contact.pk, parts=True) | self._household(contact.address_id))
        street = street_of(contact.where)
        house = _compiled({_whole(contact.place), _whole(contact.where)})
        for name in PROSE:
            text = getattr(contact, name)
            if street not in (contact.where, "Not given"):
                text = house.sub(street.replace("\\", r"\\"), text)
            setattr(shown, name, own.sub(WITHHELD, self.text(text)))
        if contact.schedule_id:
            shown.place = self.text(contact.place)
        elif contact.address_id:
            shown.place = street
        else:
            shown.place = own.sub(WITHHELD, self.text(street))
        return shown


def erase(member: Member, contact: Contact) -> None:
    """From the record and its history, and the whole name and number from what other records say."""
    withholder = Withholder(member.project)
    own = _compiled(withholder.patterns_of(contact.pk, parts=True) | {_ANY_EMAIL, _ANY_PHONE})
    elsewhere = _compiled(withholder.patterns_of(contact.pk, parts=False))
    same_house = _compiled(withholder.patterns_of(contact.pk, parts=True))
    for record in member.project.register.prefetch_related("changes"):
        if record.pk == contact.pk:
            _rewrite(record, own)
        elif contact.address_id and record.address_id == contact.address_id:
            _rewrite(record, same_house)
        else:
            _rewrite(record, elsewhere)
    # Once the name is gone from the register, nothing would know to withhold it from an action.
    for action in member.project.actions.exclude(outcome="").select_related("reading"):
        is_here = action.reading is not None and action.reading.address_id == contact.address_id
        action.outcome, count = (own if is_here else elsewhere).subn(ERASED, action.outcome)
        if count:
            action.save(update_fields=["outcome"])
    contact.refresh_from_db()
    # A surname can be a street's too, so an address of the project's is left as it is.
    if not contact.address_id:
        contact.place = own.sub(ERASED, contact.place)[:200]
    for change in contact.changes.filter(field="place"):
        change.before, change.after = own.sub(ERASED, change.before), own.sub(ERASED, change.after)
        change.save()
    contact.name = contact.phone = contact.notes = ""
    contact.save()
    contact.changes.filter(field__in=PERSONAL).update(before="", after="")
    contact.changes.create(who=str(member), what="erased the personal details")


def _rewrite(contact: Contact, pattern: re.Pattern[str]) -> None:
    changed = {}
    for name in PROSE:
        text, count = pattern.subn(ERASED, getattr(contact, name))
        if count:
            changed[name] = text[:200] if name in ("staff", "withdrawn") else text
    if changed:
        Contact.objects.filter(pk=contact.pk).update(**changed)
    for change in contact.changes.all():
        if change.field in PROSE and pattern.search(f"{change.before}\n{change.after}"):
            change.before, change.after = pattern.sub(ERASED, change.before), pattern.sub(ERASED, change.after)
            change.save()
