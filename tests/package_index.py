"""A package index on loopback, with small made-up packages laid out as the real ones are."""

import gzip
import hashlib
import io
import json
import os
import ssl
import tarfile
import threading
import zipfile
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import h5py
import numpy as np
import pytest
import urllib3

from comparison.library import INSTALLABLE

JSON_PAGE = "application/vnd.pypi.simple.v1+json"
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


def pymodulon():
    headings = {
        "collectf": "EXPREG_00000850 CRP_E.coli",
        "prodoric": "MX000093 Crp",
        "dpinteract": "rpoD17",
        "SwissRegulon_e_coli": "H_NS_28-4",
        "regtransbase": "MalR_Bacillaceae",
    }
    matrix = f"letter-probability matrix: alength= 4 w= 8 nsites= 12 E= 0\n{rows('TGTGATCA', 0.85)}"
    text = "MEME version 4\n\nMOTIF {}\n\n" + matrix + "\nURL http://example.org/\n"
    return wheel({f"pymodulon/data/meme/{name}.meme": text.format(each) for name, each in headings.items()})


def pin_made_up_packages(monkeypatch):
    """Point every collection at a made-up package, and give each package's content by its file name."""
    contents = {make.__name__: make() for make in (concise, phosx, gimmemotifs, pymodulon)}
    for name, each in INSTALLABLE.items():
        content = contents[each.package.project]
        package = replace(each.package, sha256=hashlib.sha256(content).hexdigest(), size=len(content))
        monkeypatch.setitem(INSTALLABLE, name, replace(each, package=package))
    return {each.package.file: contents[each.package.project] for each in INSTALLABLE.values()}


_mock_addresses = set()


def forget_pip_settings(monkeypatch):
    """Hide this machine's indexes, proxies, logins and authorities, and let only mocks be reached.

    With no settings, pip's default index would be next. A real mirror or proxy may be on loopback, too.
    """
    for name in list(os.environ):
        if name.startswith("PIP_") or name.upper().endswith(("_PROXY", "_CA_BUNDLE")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("NETRC", os.devnull)
    monkeypatch.setenv("NO_PROXY", "nothing.invalid")  # With no such variable, macOS's own proxies count.
    connect = urllib3.util.connection.create_connection

    def connect_to_a_mock(address, *arguments, **options):
        if address not in _mock_addresses:
            pytest.fail(f"The test tried to reach {address}, which is not one of its mocks.")
        return connect(address, *arguments, **options)

    monkeypatch.setattr(urllib3.util.connection, "create_connection", connect_to_a_mock)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        server.logins_seen.append(self.headers.get("Authorization"))
        path = urlsplit(self.path).path
        folder, _, name = path.rstrip("/").rpartition("/")
        if server.faults:
            return self.send_error(server.faults.pop(0))
        if self.headers.get("Authorization") != server.login:
            return self.send_error(401)
        if path.startswith("/moved/"):
            return self.answer(b"", {"Location": server.moved_to + path.removeprefix("/moved")}, 302)
        if folder == "/simple":
            return self.list_files()
        if folder == "/files" and name in server.files:
            return self.answer(server.files[name], server.file_headers, cut_at=server.cut_at)
        return self.send_error(404)

    def list_files(self):
        if not self.server.speaks_json:
            links = (f'<a href="../../files/{file}#sha256=0">{file}</a>' for file in self.server.files)
            return self.answer("".join(links).encode(), {"Content-Type": "text/html"})
        if JSON_PAGE not in self.headers.get("Accept", ""):
            return self.send_error(406)
        files = [{"filename": file, "url": f"../../files/{file}", "hashes": {}} for file in self.server.files]
        page = json.dumps({"meta": {"api-version": "1.0"}, "files": files}).encode()
        return self.answer(gzip.compress(page), {"Content-Type": JSON_PAGE, "Content-Encoding": "gzip"})

    def answer(self, body, headers, status=200, cut_at=None):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[:cut_at])

    def log_message(self, *arguments):
        pass


class MockIndex(ThreadingHTTPServer):
    """An index, which also answers as a proxy would, from its own files. Tests change its attributes."""

    login = None  # The Authorization header that it demands.
    cut_at = None  # The byte at which files break off.
    moved_to = ""  # Where a path under /moved leads. By default, to this server.
    speaks_json = False

    def __init__(self, files, certificate):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.file_headers = dict(files), {}
        self.faults = []  # The statuses of its next answers.
        self.requests, self.logins_seen = [], []
        self.root = f"{'https' if certificate else 'http'}://127.0.0.1:{self.server_port}"
        self.url = f"{self.root}/simple"
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)


@contextmanager
def serving(files, certificate=None):
    """Run a `MockIndex`. Given a file with a key and its certificate, it speaks HTTPS."""
    with MockIndex(files, certificate) as server:
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        _mock_addresses.add(server.server_address)
        try:
            yield server
        finally:
            _mock_addresses.discard(server.server_address)
            server.shutdown()
            thread.join()
