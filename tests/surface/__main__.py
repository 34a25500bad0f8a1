import json
import os

import django

from tests.surface.description import described

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
for section, entries in described().items():
    for name, entry in entries.items():
        print(json.dumps([section, name, entry], ensure_ascii=False))
