"""`make bench`, or `make bench ONLY=live`. Each comparison is made within one run; nothing here passes or fails."""

import gc
import importlib
import os
import platform
import sys

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.benchmarks.settings"
django.setup()

from django.db import connection  # noqa: E402

from equipment_library.stored import load_library  # noqa: E402

PARTS = (
    "live",
    "street",
    "meters",
    "reports",
    "exports",
    "contours",
    "browser",
    "scale",
    "addresses",
    "programme",
    "management_plan",
    "load",
    "large_jobs",
)

name = connection.settings_dict["NAME"]
connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
try:
    load_library()
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {connection.vendor}. Times are medians.")
    for part in sys.argv[1:] or PARTS:
        module = importlib.import_module(f"tests.benchmarks.{part}")
        # As the server does once it is loaded. Otherwise a part's time depends on what the parts before it imported.
        gc.collect()
        gc.freeze()
        module.run()
finally:
    connection.creation.destroy_test_db(name, verbosity=0)
