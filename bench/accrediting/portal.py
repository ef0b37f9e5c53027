"""The portal's side: `fill COUNT`, `fetch` or `accredit`. Each prints what it found as JSON."""

import json
import sys
from importlib import import_module

import django

if __name__ == "__main__":
    django.setup()
    steps = import_module("bench.accrediting.steps")
    name, *arguments = sys.argv[1:]
    print(json.dumps(getattr(steps, name)(*map(int, arguments))))
