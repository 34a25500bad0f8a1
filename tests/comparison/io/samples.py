"""One made-up motif, TGASTC, written in each format with the quirks that real files have."""

import io
import json
import zipfile

import h5py
import numpy as np
import pytest

from comparison import FormatError, parse_motifs

COUNTS = np.array([[1, 2, 3, 14], [2, 0, 18, 0], [17, 1, 1, 1], [0, 11, 9, 0], [1, 0, 0, 19], [3, 15, 1, 1]])
P = COUNTS / 20
LOG_ODDS = np.log((COUNTS + 0.01) / 20.04 / 0.25)


def table(matrix, before=None, separator="\t", after=""):
    labels = before or [""] * len(matrix)
    return "".join(
        label + separator.join(f"{value:g}" for value in row) + after + "\n"
        for label, row in zip(labels, matrix, strict=True)
    )


def numbered(template, start=1):
    return [template.format(number) for number in range(start, start + len(COUNTS))]


def lettered(template, letters="ACGT"):
    return [template.format(letter) for letter in letters]


def meme_motif(id="m1", matrix=P, settings="alength= 4 w= 6 nsites= 40 E= 1e-9"):
    return f"MOTIF {id}\nletter-probability matrix: {settings}\n{table(matrix, separator='  ')}\n"


def jaspar(title="MA9001.1\tAlpha", counts=COUNTS):
    return f">{title}\n" + table(counts.T, lettered("{}  [ "), " ", " ]")


def xml_array(values):
    cells = (f'<value letter_id="letter_{x}">{v}</value>' for x, v in zip("ACGT", values, strict=True))
    return f"<alphabet_array>{''.join(cells)}</alphabet_array>\n"


def homer_logo(matrix, letters="ACGT"):
    """Each position's letters, the rarest first, and each nudged sideways by its own amount."""
    texts = (
        f'<text x="0" y="0"  transform="matrix(0.5,0,0,{row[at]:.3f},{25 * position + at % 3},49)">'
        f"{letters[at]}</text>\n"
        for position, row in enumerate(matrix)
        for at in row.argsort()
    )
    return f'<svg width="205" height="50">\n<g>\n{"".join(texts)}</g>\n</svg>\n'


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def sheet(rows):
    return zipped(
        {
            "xl/workbook.xml": '<w xmlns:r="r"><sheet name="s" r:id="1"/></w>',
            "xl/_rels/workbook.xml.rels": '<r><Relationship Id="1" Target="s.xml"/></r>',
            "xl/s.xml": f'<w><dimension ref="A1:XFD1048576"/>{rows}</w>',
        }
    )


def only(data, **options):
    (motif,) = parse_motifs(data, **options).motifs
    return motif


def refusal(data, **options):
    with pytest.raises(FormatError) as caught:
        parse_motifs(data, **options)
    return caught.value


def assert_is_the_motif(motif):
    np.testing.assert_allclose(motif.probabilities, P, atol=2e-3)


BACKGROUND = (0.3, 0.2, 0.2, 0.3)
MEME_HEAD = "MEME version 5\n\nALPHABET= ACGT\n\nBackground letter frequencies\nA 0.3 C 0.2\nG 0.2 T 0.3\n\n"
RULE = "-" * 40 + "\n"
POSITIONS = "".join('<pos A="{}" C="{}" G="{}" T="{}"/>\n'.format(*row) for row in P)
LETTERS = "".join(f'<letter id="letter_{x}" symbol="{x}"/>' for x in "ACGT")
REPORT = {
    "program": "streme",
    "alphabet": {"ncore": 4, "symbols": [{"symbol": x} for x in "ACGTN"]},
    "background": {"freqs": BACKGROUND},
    "motifs": [{"id": "m1", "alt": "Alpha", "nsites": 40, "psm": (-COUNTS).tolist(), "pwm": P.tolist()}],
}
SITES = ["".join(site) for site in zip(*(np.repeat(list("ACGT"), row) for row in COUNTS), strict=True)]

# name: (text, format, id, name, sites)
SAMPLES = {
    "meme": (MEME_HEAD + meme_motif("m1 Alpha") + "URL https://example.org/m1\n", "MEME", "m1", "Alpha", 40),
    "meme without settings": (MEME_HEAD + meme_motif(settings=""), "MEME", "m1", "", 20),
    "meme report": (
        f"{MEME_HEAD}MOTIF m1 MEME-1\twidth =  6  sites = 40\n{RULE}\tMotif m1 MEME-1 in BLOCKS format\n"
        f"BL   MOTIF m1 width=6\nseq1 ( 3) TGACTC 1\n//\n{RULE}log-odds matrix: alength= 4 w= 6\n"
        f"{table((-100 * LOG_ODDS).round())}{RULE}\tMotif m1 MEME-1 position-specific probability matrix\n"
        f"{RULE}letter-probability matrix: w= 6 nsites= 40\n{table(P)}{RULE}\nTime 1.2 secs.\n",
        *("MEME", "m1", "MEME-1", 40),
    ),
    "dreme": (
        '# DREME 5\nMEME version 5\nALPHABET "DNA" DNA-LIKE\nA "Adenine" CC0000 ~ T "Thymine" 008000\n'
        'C "Cytosine" 0000CC ~ G "Guanine" FFB300\nN "Any base" = ACGT\nEND ALPHABET\n\n'
        + meme_motif("m1 DREME-1\n\n# BEST TGASTC 31 2\n"),
        *("DREME", "m1", "DREME-1", 40),
    ),
    "meme xml": (
        "<?xml version='1.0'?>\n<!DOCTYPE MEME[\n<!ELEMENT MEME (motifs)>\n]>\n"
        f'<MEME><alphabet>{LETTERS}<letter id="N" symbol="N" equals="ACGT"/></alphabet>\n'
        f"<background_frequencies>{xml_array(BACKGROUND)}</background_frequencies>"
        f'<motif id="motif_1" name="m1" alt="Alpha" width="6" sites="40">\n<scores>{xml_array([9, -9, 1, 1])}'
        f"</scores><probabilities>{''.join(map(xml_array, P))}</probabilities></motif></MEME>",
        *("MEME XML", "m1", "Alpha", 40),
    ),
    "dreme xml": (
        '<dreme><background type="dna" A="0.3" C="0.2" G="0.2" T="0.3"/>\n'
        f'<motif id="m01" seq="TGASTC" nsites="40">{POSITIONS}<match seq="TGACTC"/></motif></dreme>',
        *("DREME XML", "TGASTC", "", 40),
    ),
    "streme html": (
        f"<!DOCTYPE HTML>\n<html><script>\nvar data = {json.dumps(REPORT, indent=1)};\n</script>",
        *("STREME HTML", "m1", "Alpha", 40),
    ),
    "old meme html": (
        '<HTML>\n<INPUT TYPE = HIDDEN NAME = alphabet VALUE = "ACGT">\n<input type="hidden" name="pspm1" '
        f'value="\nletter-probability matrix: w= 6 nsites= 40\n{table(P)}">',
        *("MEME HTML", "1", "", 40),
    ),
    "jaspar": (jaspar(), "JASPAR", "MA9001.1", "Alpha", 20),
    "jaspar without letters": (">MA9001.1 Alpha\n" + table(COUNTS.T), "JASPAR", "MA9001.1", "Alpha", 20),
    "jaspar json": (
        json.dumps(
            {
                "matrix_id": "m1",
                "name": "Alpha",
                "pfm": dict(zip("TGCA", COUNTS.T[::-1].tolist(), strict=True)),
            }
        ),
        *("JASPAR JSON", "m1", "Alpha", 20),
    ),
    "jaspar sites": (
        "".join(f">MA9001\tAlpha\t{i}\n{'acg'[: i % 4]}{site}tt\n" for i, site in enumerate(SITES)),
        *("JASPAR sites", "MA9001", "Alpha", 20),
    ),
    "transfac": (
        "VV  A release\nXX\n//\nAC  M9\nXX\nID  V$ALPHA_01\nDT  19.10.1992 (created); 1; 2\nNA  Alpha\n"
        f"P0  A  C  G  T\n{table(COUNTS, numbered('{:02}  '), '  ', '  N')}XX\nCC  1 2 3 4\n//\n",
        *("TRANSFAC", "M9", "Alpha", 20),
    ),
    "rsat": (
        f"AC  m1\nXX\nP0 a c g t\n{table(COUNTS, numbered('{} '), ' ')}XX\n//",
        "TRANSFAC",
        "m1",
        "",
        20,
    ),
    "stamp": (
        "DE\tm1\tAlpha\n" + table(COUNTS, numbered("{}\t", 0), after="\tX") + "XX\n",
        "TRANSFAC",
        "m1",
        "Alpha",
        20,
    ),
    "percent wm": (
        "//\nNA m1\n\tA\tC\tG\tT\n" + table(P * 100.1, numbered("{:02}\t")) + "//",
        "TRANSFAC",
        "m1",
        "",
        20,
    ),
    "homer": (
        ">TGASTC\t1-TGASTC,BestGuess:Alpha (0.9)\t6.1\t-20.5\t0\tT:40.0(4.4%),B:9.1(1.0%),P:1e-9\n"
        + table(P),
        *("HOMER", "1-TGASTC", "BestGuess:Alpha (0.9)", 40),
    ),
    "homer known": (
        ">TGASTC\tAl(bZIP)/Liver/Homer\t6.1\n" + table(P),
        "HOMER",
        "Al(bZIP)/Liver/Homer",
        "Al",
        20,
    ),
    "homer known html": (
        "<HTML><HEAD><TITLE>Homer Known Motif Enrichment Results</TITLE></HEAD>\n<TABLE>\n<TR><TD>Rank</TD>"
        "<TD>Motif</TD><TD>Name</TD><TD>P-value</TD><TD>log P-pvalue</TD><TD>q-value (Benjamini)</TD>"
        "<TD># Target Sequences with Motif</TD><TD>% of Targets Sequences with Motif</TD></TR>\n"
        f"<TR><TD>1</TD><TD>\n{homer_logo(P)}</TD><TD>Al(bZIP)/Liver/Homer</TD><TD>1e-20</TD>"
        "<TD>-4.605e+01</TD><TD>0.0010</TD><TD>40.0</TD><TD>20.00%</TD></TR>\n</TABLE>",
        *("HOMER HTML", "Al(bZIP)/Liver/Homer", "Al", 40),
    ),
    "homer motif html": (
        "<HTML><HEAD><TITLE>Motif 1</TITLE></HEAD>\n<H2>Information for 1-TGASTC (Motif 1)</H2>\n"
        f"{homer_logo(P)}Reverse Opposite:{homer_logo(np.flip(P))}<TABLE>\n"
        "<TR><TD>p-value:</TD><TD>1e-20</TD</TR>\n"
        "<TR><TD>Number of Target Sequences with motif</TD><TD>40.0</TD></TR>\n</TABLE>\n"
        f"<H3>Matches to Known Motifs</H3><TABLE><TR><TD>{homer_logo(P[::-1])}</TD></TR></TABLE>",
        *("HOMER HTML", "1-TGASTC", "", 40),
    ),
    "hocomoco counts": ("AL.H12CORE.0.P.B\n" + table(COUNTS * 1.51), "HOCOMOCO", "AL.H12CORE.0.P.B", "", 30),
    "hocomoco weights": (">AL_HUMAN.H11MO.0.A\n" + table(LOG_ODDS), "HOCOMOCO", "AL_HUMAN.H11MO.0.A", "", 20),
    "cisbp": (
        "TF\tT1\nTF Name\tAlpha\nMotif\tM1_2.00\nFamily\tbZIP\nSpecies\tMus_musculus\nPos\tA\tC\tG\tT\n"
        + table(P, numbered("{}\t")),
        *("CIS-BP", "M1_2.00", "Alpha", 20),
    ),
    "uniprobe": ("Alpha_primary\n" + table(P.T, lettered("{}:\t")), "UniPROBE", "Alpha_primary", "", 20),
    "full uniprobe": (
        "# Motif: TGA.TC\tEnrichment Score: 0.49\n1\tTGA.TC\t0.49\n\nEnrichment score matrix\n\n"
        + table(P.T - 0.3, lettered("{}:\t"))
        + "\nEnergy matrix for enoLOGOS\n\nPO\t1\t2\t3\t4\t5\t6\n"
        + table(-LOG_ODDS.T, lettered("{}:\t"))
        + "\nProbability matrix\n\n"
        + table(P.T, lettered("{}:\t")),
        *("UniPROBE", "TGA.TC", "", 20),
    ),
    "cluster-buster": (">MA9001.1\n# a remark\n" + table(COUNTS), "Cluster-Buster", "MA9001.1", "", 20),
    "rows in another order": (
        table(COUNTS.T[[0, 3, 1, 2]], lettered("{} | ", "ATCG")),
        "matrix",
        "motif_1",
        "",
        20,
    ),
    "four bare rows": (table(COUNTS.T, separator=" "), "matrix", "motif_1", "", 20),
    "xxmotif": (
        "Motif 1: T G A S T C E-Value: 2e-9\t\n" + table(P.T, after="\t"),
        "matrix",
        "Motif 1",
        "",
        20,
    ),
    "fasta sites": (
        "".join(f">s{i} 3->9\n{site.lower() if i else site}\n" for i, site in enumerate(SITES)),
        *("FASTA sites", "motif_1", "", 20),
    ),
}

# Each has one row: CTCF, with P = 1e-40 and, where the tool gives one, an adjusted P of 1e-37.
ENRICHMENT_TABLES = {
    "Signac": '"motif" "observed" "percent.observed" "percent.background" "fold.enrichment" "pvalue" '
    '"motif.name" "p.adjust"\n"MA0139.1" "MA0139.1" 300 30 10 3 1e-40 "CTCF" 1e-37\n',
    "chromVAR": ",name,variability,bootstrap_lower_bound,p_value,p_value_adj\n"
    "MA0139.1_CTCF,CTCF,3,2,1e-40,1e-37\n",
    "monaLisa": "motif.id;motif.name;negLog10P;negLog10Padj;log2enr\nMA0139.1;CTCF;40,0;37;1,5\n",
    "AME": "rank\tmotif_DB\tmotif_ID\tmotif_alt_ID\tconsensus\tp-value\tadj_p-value\tE-value\t"
    "TP\t%TP\tFP\t%FP\n"
    "1\tdb.meme\tMA0139.1\tCTCF\tCCACCAGG\t1.00e-40\t1e-37\t1e-34\t300\t30.00\t9\t10.00\n\n# ame --oc .\n",
    "SEA": "RANK\tDB\tID\tALT_ID\tCONSENSUS\tTP\tTP%\tFP\tFP%\tENR_RATIO\t"
    "PVALUE\tLOG_PVALUE\tQVALUE\tLOG_QVALUE\n"
    "1\tdb.meme\tMA0139.1\tCTCF\tCCACCAGG\t300\t30\t9\t10\t3\t1e-40\t-92.1\t1e-37\t-85.2\n",
    "TOBIAS": "output_prefix\tname\tmotif_id\tcluster\ttotal_tfbs\twt_ko_change\twt_ko_pvalue\n"
    "CTCF_MA0139.1\tCTCF\tMA0139.1\tC_CTCF\t900\t-0.4\t1.00000E-40\n",
}


def npy(array, **options):
    buffer = io.BytesIO()
    np.save(buffer, array, **options)
    return buffer.getvalue()


def modisco(patterns, change=lambda file: None):
    """modisco-lite's layout: the motif between flanks that contribute little, under each of these paths."""
    buffer = io.BytesIO()
    with h5py.File(buffer, "w") as file:
        for path, seqlets in patterns.items():
            file[f"{path}/sequence"] = np.pad(P, ((3, 2), (0, 0)), constant_values=0.25)
            scores = np.pad(P, ((3, 2), (0, 0)), constant_values=0.05)
            file[f"{path}/contrib_scores"] = -scores if path.startswith("neg") else scores
            file[f"{path}/seqlets/n_seqlets"] = [seqlets]
        change(file)
    return buffer.getvalue()
