"""A browser tab on a sheet, speaking the page's protocol through Django's test client."""

import json
import re
import uuid
from html import unescape
from urllib.parse import urlencode

from calculator.assessment import parse_document
from calculator.assessment.noise.library_entries import attach_entries
from calculator.worksheet.draft.from_document import draft_of
from calculator.worksheet.models import Sheet
from equipment_library.catalogue import packaged_catalogue
from tests.servers import total_in, value_in

FORM = "application/x-www-form-urlencoded"
# The inputs of /example's first row.
DISTANCE, QUANTITY = "i3.distance_m@r1", "i3.quantity"


class Tab:
    def __init__(self, client, path="/example"):
        self.client = client
        self.name = uuid.uuid4().hex
        self.count = 0
        self._note(client.get(path, follow=True))

    @classmethod
    def holding(cls, client, data):
        """A tab on a stored sheet that holds this document."""
        tab = cls(client)
        tab.type("doc.title", "")
        draft = draft_of(attach_entries(parse_document(data), packaged_catalogue()))
        Sheet.objects.filter(pk=tab.id).update(draft=draft.values)
        return tab.reload()

    def _note(self, response):
        """Keep the response, and the sheet's state if it gives one, as the page's script does."""
        self.response = response
        self.html = response.content.decode()
        state = re.search(r'data-sheet="([^"]+)" data-revision="(\d+)" data-url="([^"]+)"', self.html)
        if state:
            self.id = state[1]
            self.revision = state[2]
            self.url = unescape(state[3])
        return self

    def send(self, edits, **more):
        fields = {"tab": self.name, "revision": self.revision, "edits": json.dumps(edits), **more}
        return self._note(self.client.post(self.url, urlencode(fields), FORM))

    def type(self, key, text):
        self.count += 1
        return self.send([[self.count, key, text]])

    def fill(self, values):
        for key, text in values.items():
            self.type(key, text)
        return self

    def act(self, command):
        return self.type("action", command)

    def then(self, where):
        return self.client.post(self.url, {"then": where}, follow=True)

    def reload(self):
        return self._note(self.client.get(self.url))

    def value(self, key):
        return value_in(self.reload().html, key)

    @property
    def stored(self):
        return Sheet.objects.get(pk=self.id)

    @property
    def total(self):
        return total_in(self.html)

    @property
    def text(self):
        return text_of(self.response)


def text_of(response):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.content.decode())).split())
