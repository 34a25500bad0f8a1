"""A package index on loopback, with small made-up packages laid out as the real ones are."""

import hashlib
import io
import os
import tarfile
import threading
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import h5py
import numpy as np

from comparison.library import INSTALLABLE

# Run in any way, this leaves a file in the current folder.
CODE = b"open('package-code-ran', 'w')\n"


def rows(word, share):
    """A line for each letter of the word, which takes this share of its position."""
    other = (1 - share) / 3
    return "".join(
        "\t".join(str(share if letter == each else other) for each in "ACGT") + "\n"
        for letter in word.replace("U", "T")
    )


def wheel(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def concise():
    entries = [
        # The gene, whether mutated, the organism, the word, its letters' share, and the PubMed id.
        ("RBFOX1", "no", "Homo_sapiens", "UGCAUG", 0.8, 1),
        ("RBFOX1", "no", "Mus_musculus", "UGCAUG", 0.8, 2),
        ("RBFOX1", "no", "Homo_sapiens", "AAGCAUGA", 0.97, 3),
        ("RBFOX1", "yes", "Homo_sapiens", "CCCCCC", 0.8, 4),
        ("PUM2", "no", "Homo_sapiens", "UGUAAAUA", 0.97, 5),
        ("PUM2", "no", "Homo_sapiens", "UGUA", 0.97, 6),
        ("HUR ", "no", "Mus_musculus", "UUUUUUU", 0.7, 7),
        ("SXL", "no", "Drosophila_melanogaster", "UUUGUUU", 0.7, 8),
        ("3IVK", "no", "Mus_musculus", "GAAACA", 0.97, 9),
    ]
    table = "Gene_name\tMutated\tOrganism\tPubmed\tExperiment_description\tFamily\tMatrix_id\n"
    pwms = ""
    for gene, mutated, organism, word, share, paper in entries:
        table += f"{gene}\t{mutated}\t{organism}\t{paper}\tSELEX\tRRM\tm{paper}\n"
        pwms += f">m{paper}\t{len(word)}\n{rows(word, share)}"
    files = {"resources/attract_metadata.txt": table, "resources/attract_pwm.txt": pwms, "__init__.py": CODE}
    return wheel({f"concise/{name}": data for name, data in files.items()})


def phosx():
    def hdf5(datasets):
        content = io.BytesIO()
        with h5py.File(content, "w") as file:
            for name, data in datasets.items():
                file[name] = data
        return content.getvalue()

    def kinase(acceptors, **liked):
        columns = "GPAVLIMCFYWHKRQNEDSTsty"
        matrix = np.ones((10, 23))
        matrix[:, 20:] = 50
        matrix[5] = [acceptors.get(letter, 0) for letter in columns]
        for letter, positions in liked.items():
            matrix[np.add(positions, 5), columns.index(letter)] = 15
        return matrix

    either = {"S": 1, "T": 0.25}
    serine = {"PKACA": kinase(either, R=[-3, -2]), "ERK2": kinase(either, P=[-2, 1]), "PDK1": kinase(either)}
    return wheel(
        {
            "phosx/data/S_T_PSSMs.h5": hdf5(serine),
            "phosx/data/Y_PSSMs.h5": hdf5({"WEE1_TYR": kinase({"Y": 1}, E=[-3])}),
            "phosx/data/kinase_metadata_annotated.h5": hdf5({"family/PKACA": "AGC", "family/ERK2": np.nan}),
        }
    )


def gimmemotifs():
    header = "Motif\tFactor\tEvidence\tCurated\n"
    pfms = {
        "CIS-BP": {"M1_2.00": "AGATAAGA", "M2_2.00": "CCGATAAG", "M3_2.00": "TTGACCAA"},
        "HOMER": {
            "ATTTGCAT_Oct4(POU,Homeobox)/Made-Up/Homer": "ATTTGCAT",
            "TGACTCA_AP-1(bZIP)/B/Homer": "TGACTCA",
        },
        "SwissRegulon": {"GATA2": "AGATAA", "ARNTL": "CACGTG"},
    }
    tables = {"CIS-BP": "M1_2.00\tGATA2\tPBM\tN\nM2_2.00\tGATA2\tSELEX\tN\nM2_2.00\tGATA6\tSELEX\tY\n"}
    files = {"setup.py": CODE}
    for name, words in pfms.items():
        text = "# A comment\n" + "".join(f">{id}\n{rows(word, 0.85)}" for id, word in words.items())
        files[f"data/motif_databases/{name}.pfm"] = text.encode()
        files[f"data/motif_databases/{name}.motif2factors.txt"] = (header + tables.get(name, "")).encode()
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w:gz") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(f"gimmemotifs-0.18.4/{name}")
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return content.getvalue()


def pin_made_up_packages(monkeypatch):
    """Point every collection at a made-up package, and give each package's content by its file name."""
    contents = {make.__name__: make() for make in (concise, phosx, gimmemotifs)}
    for name, each in INSTALLABLE.items():
        content = contents[each.package.project]
        package = replace(each.package, sha256=hashlib.sha256(content).hexdigest(), size=len(content))
        monkeypatch.setitem(INSTALLABLE, name, replace(each, package=package))
    return {each.package.file: contents[each.package.project] for each in INSTALLABLE.values()}


def forget_pip_settings(monkeypatch):
    for name in [name for name in os.environ if name.startswith("PIP_") or name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        folder, _, name = urlsplit(self.path).path.rstrip("/").rpartition("/")
        if self.headers.get("Authorization") != server.login:
            return self.send_error(401)
        if folder == "/simple":
            body = "".join(
                f'<a href="../../files/{file}#sha256=0">{file}</a>' for file in server.files
            ).encode()
        elif folder == "/files" and name in server.files:
            body = server.files[name]
        else:
            return self.send_error(404)
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return self.wfile.write(body[: server.cut_at] if folder == "/files" else body)

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(files):
    """A test may change the server's `files`, `cut_at` and `login`. `requests` lists what was asked."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.files, server.cut_at, server.login, server.requests = dict(files), None, None, []
        server.url = f"http://127.0.0.1:{server.server_port}/simple"
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()
