# SPDX-License-Identifier: GPL-2.0
"""Usage: complaints.py FILE.json

Print the output of "dt-validate --json-output" as one line per complaint: the
name of the tree, a tab, and a text that an unrelated overlay does not change.
"""

import json
import os
import re
import sys


def describe(complaint):
    path = ":".join(map(str, complaint.get("property_path", [])))
    # A message may start by quoting a whole node, with every property in it.
    message = re.sub(r"\{.*\}", "{...}", complaint["message"])
    reasons = "".join(f" [{describe(reason)}]" for reason in complaint.get("context", []))
    return f"{path}{': ' if path else ''}{message}{reasons}"


with open(sys.argv[1], encoding="utf-8") as file:
    for complaint in json.load(file):
        text = f"{complaint.get('node', '')}: {describe(complaint)}"
        print(os.path.basename(complaint["file"]), " ".join(text.split()), sep="\t")
