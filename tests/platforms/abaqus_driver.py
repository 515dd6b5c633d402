"""Reads abaqus_v6.env as ABAQUS does on Windows, and prints what that leaves for a job."""

import json
import os
import runpy
import sys

site = ["LINK", "/dll", "/noentry"]
names = runpy.run_path(
    "abaqus_v6.env", {"link_sl": site if sys.argv[1] == "list" else " ".join(site)}
)
command = names["link_sl"]
# With no quotes around a list's words, which is the worse case.
command = " ".join(command) if isinstance(command, list) else command
print(json.dumps({"link": command, "PATH": os.environ["PATH"], "LIB": os.environ.get("LIB", "")}))
