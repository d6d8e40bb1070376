"""Stands in for the preview's page in the editors' tests; see protocol-docs/preview.md.

page.py follow FILE URL   keep the page's HTML in FILE, and the block at the cursor in FILE.cursor
page.py click WORD URL    double-click WORD
page.py scroll WORD URL   scroll the block with WORD to the top
"""

import http.client
import json
import os
import sys
import time
import urllib.request

# A proxy in the environment must not get requests for the loopback address.
fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


def pages(url):
    """Yields each update, and the page's blocks after it."""
    blocks = []
    for line in fetch(url + "events"):
        if line.startswith(b"data:"):
            update = json.loads(line[len("data:") :])
            for splice in update["splices"]:
                blocks[splice["at"] : splice["at"] + splice["remove"]] = splice["insert"]
            yield update, blocks


def replace(path, text):
    with open(path + ".new", "w", encoding="utf-8") as file:
        file.write(text)
    os.replace(path + ".new", path)


def follow(path, url):
    """Connects again when the server dies, until the test's folder is gone."""
    while os.path.isdir(os.path.dirname(path)):
        try:
            for update, blocks in pages(url):
                replace(path, "".join(blocks))
                if update["reveal"]:
                    replace(path + ".cursor", blocks[update["reveal"]["block"]])
        except (OSError, http.client.IncompleteRead):
            time.sleep(0.2)


def post(action, word, url):
    update, blocks = next(pages(url))
    block = next(index for index, html in enumerate(blocks) if word in html)
    body = json.dumps({"page": update["page"], "block": block, "word": word, "fraction": 0}).encode()
    fetch(urllib.request.Request(url + action, body, {"Content-Type": "application/json"}))


if __name__ == "__main__":
    command, *arguments = sys.argv[1:]
    if command == "follow":
        follow(*arguments)
    else:
        post({"click": "jump", "scroll": "scroll"}[command], *arguments)
