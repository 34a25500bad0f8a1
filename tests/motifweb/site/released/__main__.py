"""Record fixtures for a new format version. Those of a released version are never overwritten."""

import gzip
import json
import os
import sys

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from django.core import management, serializers  # noqa: E402
from django.test import Client  # noqa: E402

from comparison import write_motifs  # noqa: E402
from motifweb.models import Result, ResultPart  # noqa: E402
from motifweb.results.records import FORMAT_VERSION  # noqa: E402
from tests.motifweb.site.conftest import upload  # noqa: E402
from tests.motifweb.site.released import FOLDER, TABLES, api_url, explanations  # noqa: E402
from tests.samples import CTCF, FIVE, LONG_CTCF, RUN, homer, proteins  # noqa: E402


def example(name):
    return upload(name, (FOLDER.parents[3] / "examples" / name).read_bytes())


SUBMISSIONS = [
    ("/", {"motifs": CTCF, "threshold": 1}),
    ("/", {"motifs": "NNTGASTCANN\nACGTAGCTAGGA", "trim": "on", "complete": "", "threshold": 1e-4}),
    ("/", {"motifs_files": upload("ctcf.txt", CTCF), "method": "jaccard", "null": "hmm"}),
    ("/", {"motifs": write_motifs(proteins(1)), "targets": write_motifs(proteins(3)), "metric": "pearson"}),
    ("/", {"motifs": RUN + homer("two", "ATTTGCATAACAATG") + homer("fly", "TATCGATA"), "threshold": 1e-4}),
    (
        "/",
        {
            "motifs_files": [example("resting.meme"), example("stimulated.meme")],
            "genes": "SPI1 RELA JUNB",
            "threshold": 1e-4,
        },
    ),
    ("/", {"motifs_files": example("arabidopsis.meme"), "threshold": 1e-4}),
    ("/", {"motifs": "CACGTGGC\nAATAAA", "organism": "plants", "threshold": 1e-2}),
    ("/", {"motifs": "AGGAGG", "organism": "bacteria", "threshold": 1}),
    ("/cluster/", {"motifs": RUN, "measure": "logo"}),
    ("/compare/", {"first": CTCF, "second": LONG_CTCF, "second_score": 5}),
    ("/cluster/", {"motifs": FIVE}),
]

path = FOLDER / f"format-{FORMAT_VERSION}.json.gz"
if path.exists():
    sys.exit(f"{path.name} exists.")
management.call_command("migrate", verbosity=0)
client = Client(SERVER_NAME="localhost")
for page, fields in SUBMISSIONS:
    assert client.post(page, fields).status_code == 302
results = list(Result.objects.all())
shown = {
    result.id: {
        "tables": {
            name: response.text
            for name in TABLES[result.kind]
            if (response := client.get(result.get_absolute_url() + name)).status_code == 200
        },
        "api": {key: value for key, value in client.get(api_url(result)).json().items() if key != "url"},
        "explanations": explanations(result),
    }
    for result in results
}
rows = serializers.serialize("json", [*results, *ResultPart.objects.all()])
path.write_bytes(gzip.compress(json.dumps({"rows": rows, "shown": shown}).encode(), mtime=0))
