"""Forms as a browser holds them, read from the page's HTML."""

from html.parser import HTMLParser
from urllib.parse import urljoin


class _FormReader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = []
        self._form = None
        self._inside = None  # the open select, text area or button

    def handle_starttag(self, tag, attributes):
        given = {name: value or "" for name, value in attributes}
        if tag == "form":
            self._form = {**given, "fields": {}, "buttons": []}
            self.forms.append(self._form)
        elif self._form is None or "disabled" in given:
            return
        elif tag == "input" and "name" in given:
            is_tick = given.get("type") in ("checkbox", "radio")
            if not is_tick or "checked" in given:
                self._form["fields"].setdefault(given["name"], []).append(given.get("value", "on" if is_tick else ""))
        elif tag in ("select", "textarea", "button"):
            self._inside = {**given, "tag": tag, "text": "", "options": []}
        elif tag == "option" and self._inside:
            self._inside["options"].append(given)

    def handle_data(self, text):
        if self._inside:
            self._inside["text"] += text

    def handle_endtag(self, tag):
        control = self._inside
        if tag == "form":
            self._form = None
        if not control or tag != control["tag"]:
            return
        self._inside = None
        if tag == "button":
            self._form["buttons"].append(control | {"text": " ".join(control["text"].split())})
        elif tag == "textarea" and "name" in control:
            self._form["fields"][control["name"]] = [control["text"].removeprefix("\n").replace("\n", "\r\n")]
        elif control["options"] and "name" in control:
            chosen = [option for option in control["options"] if "selected" in option] or control["options"][:1]
            self._form["fields"][control["name"]] = [option.get("value", "") for option in chosen]


def posting_forms(html):
    """Those in the page's own content."""
    reader = _FormReader()
    reader.feed(html[html.find("<main") :])
    return [form for form in reader.forms if form.get("method") == "post"]


def pressed(html, address, button=""):
    """Where the first button with that text sends its form, and the fields. Without one, the last form's first."""
    forms = posting_forms(html)
    buttons = ((form, each) for form in (forms if button else forms[-1:]) for each in form["buttons"])
    form, chosen = next((form, each) for form, each in buttons if each["text"].startswith(button))
    fields = dict(form["fields"])
    if "name" in chosen:
        fields[chosen["name"]] = [chosen.get("value", "")]
    return urljoin(address, chosen.get("formaction") or form.get("action", "")), fields


class OpenForm:
    """A form on a page that stays open, and so can be sent late, or twice."""

    def __init__(self, client, address, button="", html=None):
        self.client = client
        self.address, self.fields = pressed(html or client.get(address, follow=True).text, address, button)

    def send(self, follow=True, **changes):
        """A field that is None is left out, as an unticked box is."""
        fields = {name: value for name, value in (self.fields | changes).items() if value is not None}
        return self.client.post(self.address, fields, follow=follow)

    def again(self, response, button=""):
        """The form on the page that came back."""
        return OpenForm(self.client, self.address, button, response.text)
