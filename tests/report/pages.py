"""Reading a report as a browser would."""

import base64
from html.parser import HTMLParser
from xml.etree import ElementTree


class Page(HTMLParser):
    """A report's elements, visible text, table rows and figures."""

    def __init__(self, path):
        super().__init__()
        self.elements, self.rows, self._words, self._open = [], [], [], None
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join("".join(self._words).split())
        self.rows = [[" ".join(cell.split()) for cell in row] for row in self.rows]
        self.images = [attributes for tag, attributes in self.elements if tag == "img"]

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append("")
        if tag in ("td", "th", "style"):
            self._open = tag

    def handle_endtag(self, tag):
        if tag == self._open:
            self._open = None

    def handle_data(self, data):
        if self._open in ("td", "th"):
            self.rows[-1][-1] += data
        if self._open != "style":
            self._words.append(data)

    def row(self, heading):
        """The cells of the first row with this heading."""
        return next(row[1:] for row in self.rows if row[0] == heading)

    def figure_texts(self, alt_start):
        """The texts in the figure whose alt text starts so. Parsing shows that it is well-formed."""
        (image,) = (image for image in self.images if image["alt"].startswith(alt_start))
        svg = ElementTree.fromstring(base64.b64decode(image["src"].partition(",")[2]))
        return [text.text for text in svg.iter("{http://www.w3.org/2000/svg}text")]


def first_number(cell):
    return float(cell.split()[0].replace(",", "").replace("\N{MINUS SIGN}", "-"))
