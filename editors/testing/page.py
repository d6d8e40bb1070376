"""Stands in for the preview's page in the editors' tests; see protocol-docs/preview.md.

page.py follow FILE URL   keep FILE equal to the page's HTML, until the server ends
page.py click WORD URL    double-click WORD
"""

import http.client
import json
import os
import sys
import urllib.request

# A proxy in the environment must not get requests for the loopback address.
fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


def pages(url):
    """Yields the page's anchor and blocks after each update."""
    blocks = []
    for line in fetch(url + "events"):
        if line.startswith(b"data:"):
            update = json.loads(line[len("data:") :])
            for splice in update["splices"]:
                blocks[splice["at"] : splice["at"] + splice["remove"]] = splice["insert"]
            yield update["page"], blocks


def follow(path, url):
    try:
        for _, blocks in pages(url):
            with open(path + ".new", "w", encoding="utf-8") as file:
                file.write("".join(blocks))
            os.replace(path + ".new", path)
    except (ConnectionError, http.client.IncompleteRead):
        pass


def click(word, url):
    page, blocks = next(pages(url))
    block = next(index for index, html in enumerate(blocks) if word in html)
    body = json.dumps({"page": page, "block": block, "word": word}).encode()
    fetch(urllib.request.Request(url + "jump", body, {"Content-Type": "application/json"}))


if __name__ == "__main__":
    {"follow": follow, "click": click}[sys.argv[1]](*sys.argv[2:])
