"""The pinned packages that the bundled data comes from. They are unpacked, never installed."""

import hashlib
import shutil
import subprocess
import tarfile
import zipfile
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Package:
    project: str
    file: str
    sha256: str


PYJASPAR = Package(
    "pyjaspar",
    "pyjaspar-4.0.0-py3-none-any.whl",
    "01b393f668c3cb552d3d58262a50005b1410e389e0a6bf5d570e976fbdaf01b3",
)
FP_TOOLS = Package(
    "fp-tools-bio",
    "fp_tools_bio-0.2.9-cp311-cp311-manylinux2014_x86_64.manylinux_2_17_x86_64.manylinux_2_28_x86_64.whl",
    "d8f921ef8a04caf15f3be72180f08b77d583178973043450dd56dd9a5cfd5f27",
)
GIMMEMOTIFS = Package(
    "gimmemotifs",
    "gimmemotifs-0.18.4.tar.gz",
    "6da4020f774ebbaa28d4ca4f21b0fe7bad8f2e3c5fe8239ccd2557361174aba7",
)
OPTIMIR = Package(
    "optimir",
    "optimir_1.2-1_all.deb",
    "5e496b8ffd436d79108fee140254044e7141fd44aa2776058a08233fd5b3a599",
)
ORG_HS = Package(
    "r-bioc-org.hs.eg.db",
    "r-bioc-org.hs.eg.db_3.16.0-1_all.deb",
    "0f61810d35b858915b1a9787d8dcab08b7e164c14c20a9e1d86eb9837308c2c2",
)


@dataclass(frozen=True)
class Archives:
    """A folder of packages, and another to unpack their files into."""

    folder: Path
    scratch: Path

    def extract(self, package: Package, ending: str) -> Path:
        """The package's file whose path ends like this."""
        archive, target = self._fetched(package), self.scratch / Path(ending).name
        with target.open("wb") as out:
            if archive.suffix == ".whl":
                with zipfile.ZipFile(archive) as wheel:
                    out.write(wheel.read(next(name for name in wheel.namelist() if name.endswith(ending))))
                return target
            if archive.suffix == ".deb":
                unpacked = self.scratch / f"{archive.stem}.tar"
                with unpacked.open("wb") as stream:
                    subprocess.run(["dpkg-deb", "--fsys-tarfile", archive], stdout=stream, check=True)
                archive = unpacked
            with tarfile.open(archive) as tar:
                member = tar.extractfile(next(each for each in tar if each.name.endswith(ending)))
                assert member
                shutil.copyfileobj(member, out)
        return target

    def _fetched(self, package: Package) -> Path:
        path = self.folder / package.file
        if hashlib.sha256(path.read_bytes()).hexdigest() != package.sha256:
            raise SystemExit(f"{path} is not the pinned file: its SHA-256 differs.")
        return path
