#!/usr/bin/env python
"""Django's command line. Without DATABASE_URL it uses the data folder's embedded services."""

import os
import sys

from portal.services import commands
from portal.services.errors import ServiceError

if __name__ == "__main__":
    if sys.argv[1:2] == ["runserver"]:
        os.environ.setdefault("DEBUG", "1")
    try:
        commands.manage(sys.argv[1:])
    except ServiceError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
