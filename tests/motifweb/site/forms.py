"""Send a form as a browser without JavaScript would."""

from html.parser import HTMLParser


class _Fields(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.values, self.action, self._open = {}, "", None
        self.feed(markup[markup.index('<form id="job"') :].partition("</form>")[0])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        kind, name = given.get("type"), given.get("name")
        if tag == "form":
            self.action = given["action"]
        elif tag == "input" and kind != "file" and (kind not in ("checkbox", "radio") or "checked" in given):
            self.values.setdefault(name, []).append(given.get("value", "on" if kind == "checkbox" else ""))
        elif tag in ("textarea", "select"):
            self._open = name
        elif tag == "option" and "selected" in given:
            self.values[self._open] = [given["value"]]

    def handle_data(self, data):
        if self.lasttag == "textarea" and self._open:
            self.values[self._open] = [data.removeprefix("\n")]

    def handle_endtag(self, tag):
        if tag in ("textarea", "select"):
            self._open = None


def resubmit(client, page, **changes):
    """Post the page's form as it stands, but for `changes`."""
    form = _Fields(page.text)
    return client.post(form.action, form.values | changes)


def ticked(page):
    return _Fields(page.text).values.get("databases", [])


def organism(page):
    [name] = _Fields(page.text).values["organism"]
    return name
