"""TF-MoDISco's HDF5, NumPy's arrays, and folders."""

import gzip
import io
import pickle
import tracemalloc

import h5py
import numpy as np
import pytest

from comparison import Discovery, LimitError, parse_motifs, read_motifs

from .samples import COUNTS, P, assert_is_the_motif, jaspar, modisco, npy, only, refusal, table

FIRST = "pos_patterns/pattern_0"


def test_patterns_are_trimmed_and_come_in_the_finders_order_with_their_seqlets():
    paths = ["pos_patterns/pattern_2", "pos_patterns/pattern_10", "neg_patterns/pattern_0"]
    motifs = parse_motifs(modisco(dict(zip(paths, [50, 30, 40], strict=True)))).motifs
    assert [motif.id for motif in motifs] == [path.replace("/", ".") for path in paths]
    for motif, seqlets in zip(motifs, [50, 30, 40], strict=True):
        assert_is_the_motif(motif)
        assert (motif.sites, motif.discovery) == (seqlets, Discovery("TF-MoDISco", sites=seqlets))


def test_the_original_programs_layout_is_read():
    def original(file):
        path = "metacluster_idx_to_submetacluster_results/metacluster_1/"
        path += "seqlets_to_patterns_result/patterns/pattern_0"
        file[f"{path}/sequence/fwd"] = file[f"{path}/task0_contrib_scores/fwd"] = P
        file[f"{path}/seqlets_and_alnmts/seqlets"] = ["a", "b", "c"]

    motif = only(modisco({}, original))
    assert_is_the_motif(motif)
    assert (motif.id, motif.sites) == ("metacluster_1.pattern_0", 3)


def test_nothing_is_taken_from_another_file_and_nothing_huge_is_read(tmp_path):
    other, raw = tmp_path / "other.h5", tmp_path / "raw"
    other.write_bytes(modisco({FIRST: 9}))
    raw.write_bytes(np.full((11, 4), 0.25).tobytes())
    patterns = {f"pos_patterns/pattern_{number}": 9 for number in range(4)}

    def change(file):
        file["pos_patterns/pattern_8"] = file["outside"] = h5py.ExternalLink(str(other), FIRST)
        file["pos_patterns/pattern_9"] = h5py.SoftLink("/outside")
        stored, virtual, huge = (f"pos_patterns/pattern_{number}/sequence" for number in (1, 2, 3))
        del file[stored], file[virtual], file[huge]
        file.create_dataset(stored, (11, 4), float, external=[(str(raw), 0, 11 * 4 * 8)])
        layout = h5py.VirtualLayout((11, 4), float)
        layout[:] = h5py.VirtualSource(str(other), f"{FIRST}/sequence", (11, 4))
        file.create_virtual_dataset(virtual, layout)
        file.create_dataset(huge, (10**11, 4), float, chunks=(100, 4))

    reading = parse_motifs(modisco(patterns, change), skip_broken=True)
    assert [motif.id for motif in reading.motifs] == ["pos_patterns.pattern_0"]
    assert sum(note.startswith("Left out") for note in reading.warnings) == 3


def test_a_large_file_is_read_where_it_lies(tmp_path):
    path = tmp_path / "run.h5"
    path.write_bytes(modisco({FIRST: 9}, lambda file: file.create_dataset("bulk", data=np.ones(3_000_000))))
    tracemalloc.start()
    try:
        assert_is_the_motif(only([("run.h5", path)]))
        assert tracemalloc.get_traced_memory()[1] < path.stat().st_size / 4
    finally:
        tracemalloc.stop()


def test_other_and_damaged_hdf5_files_are_refused():
    assert "no patterns" in str(refusal(modisco({})))
    assert "damaged" in str(refusal(modisco({FIRST: 9})[:2000]))


@pytest.mark.parametrize("array", [P, P.T, COUNTS.astype(">i2"), np.asfortranarray(P, "f4"), P[None]])
def test_a_matrix_is_read_either_way_round_in_any_type(array):
    assert_is_the_motif(only(npy(array)))


def test_a_stack_gives_a_motif_for_each_layer_without_its_padding():
    stack = np.array([P, np.pad(P[:5], ((0, 1), (0, 0)))]).transpose(0, 2, 1)
    assert [(m.id, m.width) for m in parse_motifs([("f.npy", npy(stack))]).motifs] == [("f", 6), ("f_2", 5)]


def test_the_arrays_of_an_npz_name_their_motifs():
    named, unnamed = io.BytesIO(), io.BytesIO()
    np.savez_compressed(named, **{"MA0139.1": P, "FOS::JUN": COUNTS})
    np.savez(unnamed, P)
    motifs = parse_motifs([("a.npz", named.getvalue()), ("b.npz", unnamed.getvalue())]).motifs
    assert [motif.id for motif in motifs] == ["MA0139.1", "FOS::JUN", "b"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (npy(np.array([{"a": P}]), allow_pickle=True), "pickled"),
        (pickle.dumps(P), "pickle"),
        (npy(P)[:-8], "cut short"),
        (npy(P).replace(b"(6, 4), }" + b" " * 10, b"(60000000000, 4), }"), "cut short"),
        (npy(np.ones((7, 9))), "shape (7, 9)"),
        (npy(np.eye(4)[np.zeros((5, 200), int)]), "motif finder"),
    ],
    ids=["objects", "pickle", "cut", "false shape", "shape", "sequences"],
)
def test_other_arrays_are_refused(data, cause):
    assert cause in str(refusal(data))


def test_a_folder_is_read_like_an_archive_in_natural_order(tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more" / "loop").symlink_to(tmp_path)
    files = {
        "m10.txt": table(P.T).encode(),
        "m2.npy": npy(P),
        "more/x.gz": gzip.compress(jaspar("x").encode()),
    }
    for name, content in (
        files | {".hidden": b"TGACTCA", "reads.bam": gzip.compress(b"BAM\1\0" * 999)}
    ).items():
        (tmp_path / name).write_bytes(content)
    with pytest.warns(UserWarning, match="No letters|No motifs were found in reads.bam"):
        assert [motif.id for motif in read_motifs(tmp_path)] == ["m2", "m10", "x"]
    with pytest.raises(LimitError, match="limit of 200 bytes"):
        parse_motifs([("folder", tmp_path)], max_bytes=200)


def test_named_patterns_with_only_contributions_are_read():
    def compendium(file):
        file["pos_patterns/AP-1#2/contrib_scores"] = np.pad(P * (P > 0.5) / 10, ((3, 2), (0, 0)))

    reading = parse_motifs(modisco({}, compendium))
    (motif,) = reading.motifs
    assert (motif.id, motif.consensus, reading.values) == (
        "pos_patterns.AP-1#2",
        "TGACTC",
        ("contributions",),
    )
