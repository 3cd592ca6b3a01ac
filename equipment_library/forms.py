from functools import cached_property
from typing import Any

from django import forms

from equipment_library.catalogue import SOURCES, Catalogue, Entry
from equipment_library.catalogue.search import Found


class Filters(forms.Form):
    q = forms.CharField(
        label="Search", required=False, widget=forms.SearchInput({"placeholder": "20t digger, or C.2.14"})
    )
    source = forms.ChoiceField(required=False)
    activity = forms.ChoiceField(required=False)
    least_db = forms.FloatField(
        label="From (dB at 10 m)", required=False, widget=forms.TextInput({"inputmode": "decimal"})
    )
    most_db = forms.FloatField(
        label="To (dB at 10 m)", required=False, widget=forms.TextInput({"inputmode": "decimal"})
    )

    def __init__(self, data: Any, catalogue: Catalogue) -> None:
        super().__init__(data, label_suffix="")
        self.catalogue = catalogue
        sources = set()
        activities = set()
        for entry in catalogue:
            sources.add(entry.source)
            if entry.activity:
                activities.add(entry.activity)

        source_choices = [("", "Any")]
        for key, source in SOURCES.items():
            if key in sources:
                source_choices.append((key, source.name))
        self.fields["source"] = forms.ChoiceField(required=False, choices=source_choices)

        activity_choices = [("", "Any")]
        for activity in sorted(activities):
            activity_choices.append((activity, activity))
        self.fields["activity"] = forms.ChoiceField(required=False, choices=activity_choices)

    @cached_property
    def found(self) -> Found:
        """What the words alone find, before the other filters."""
        return self.catalogue.look_up(self.cleaned_data["q"]) if self.is_valid() else Found([])

    def entries(self) -> list[Entry]:
        if not self.is_valid():
            return []
        asked = self.cleaned_data
        entries = []
        for entry in self.found.entries:
            if asked["source"] and entry.source != asked["source"]:
                continue
            if asked["activity"] and entry.activity != asked["activity"]:
                continue
            if asked["least_db"] is not None and entry.level_10m_db < asked["least_db"]:
                continue
            if asked["most_db"] is not None and entry.level_10m_db > asked["most_db"]:
                continue
            entries.append(entry)
        return entries
