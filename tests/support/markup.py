"""Reading the text of a page."""

import html
import re


def part(page, start):
    return page.partition(start)[2].partition("</section>")[0]


def rows_in(markup):
    return [
        [
            html.unescape(re.sub("<.*?>", "", cell)).strip()
            for cell in re.split("</t[dh]>", row)[:-1]
        ]
        for row in re.findall("<tr.*?</tr>", markup, re.S)
    ]


def sheet_of(page, vehicle):
    """As on a desk, where the time that leads a stop on a phone is hidden."""
    sheet = part(page, f'class="sheet" id="vehicle-{vehicle + 1}"')
    return rows_in(re.sub(r"<time>.*?</time>", "", sheet))
