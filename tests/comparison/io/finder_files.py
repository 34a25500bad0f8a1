"""Made-up results of motif finders, laid out as the real programs lay them out."""

import numpy as np

from .samples import MEME_HEAD, P, homer_logo, meme_motif, table

PICTURE = b"\x89PNG\r\n\x1a\n"


def homer_motif(name, matrix=P, targets=40):
    return f">TGASTC\t{name}\t6.1\t-46.05\t0\tT:{targets}.0(20.00%),B:9.1(2.00%),P:1e-20\n" + table(matrix)


def homer_page(logos):
    rows = "".join(
        f"<TR><TD>{rank}\n</TD><TD>{logo}</TD><TD>1e-20</TD><TD>-4.605e+01</TD><TD>20.00%</TD><TD>2.00%</TD>"
        "<TD>1bp (2bp)</TD><TD>Al&amp;pha(0.9)<BR/><A>More Information</A></TD><TD>file</TD></TR>\n"
        for rank, logo in enumerate(logos, 1)
    )
    return (
        "<HTML><HEAD><TITLE>out - Homer de novo Motif Results</TITLE></HEAD>\n"
        "Total target sequences = 200<BR/>\n<TABLE>\n<TR><TD>Rank</TD><TD>Motif</TD><TD>P-value</TD>"
        "<TD>log P-pvalue</TD><TD>% of Targets</TD><TD>% of Background</TD>\n<TD>STD(Bg STD)</TD>\n"
        f"<TD>Best Match/Details</TD><TD>Motif File</TD></TR>\n{rows}</TABLE>"
    )


def homer_folder(count=11):
    """A whole run, whose own motifs are called own1, own2 and so on."""
    files = {
        "seq.autonorm.tsv": "Oligo\tTargetCounts\tBackgroundCounts\tNormalizationFactor\nA\t25%\t25%\t1\n",
        "homerMotifs.all.motifs": "".join(homer_motif(f"raw{number}") for number in range(3)),
        "homerMotifs.motifs8": homer_motif("raw0"),
        "homerResults.html": homer_page([homer_logo(P), homer_logo(np.flip(P))]),
        "knownResults.txt": "Motif Name\tConsensus\tP-value\nAl(bZIP)/Liver/Homer\tTGASTCA\t1e-5\n",
        "knownResults/known1.motif": homer_motif("Al(bZIP)/Liver/Homer"),
    }
    for number in range(1, count + 1):
        stem = f"homerResults/motif{number}"
        files[f"{stem}.motif"] = homer_motif(f"own{number}")
        files[f"{stem}RV.motif"] = homer_motif(f"reverse{number}", np.flip(P))
        files[f"{stem}.similar1.motif"] = homer_motif(f"similar{number}")
        files[f"{stem}.logo.svg"] = homer_logo(P)
    return files


def meme_report(*headings):
    return MEME_HEAD + "".join(map(meme_motif, headings))


def written(folder, files):
    """Write the files, and return the folder."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder
