import gzip
from dataclasses import replace

import pytest

from comparison import (
    ComparisonWarning,
    Database,
    FormatError,
    LimitError,
    Motif,
    OptionError,
    identify,
    parse_motifs,
    report_run,
)
from comparison.interpret.gene_list import read_gene_files, read_genes
from comparison.io import gene_tables
from tests.comparison.io.test_saved_files import workbook

AP1 = parse_motifs("TGASTCA").motifs
FOS, JUN, SOX2 = "ENSG00000170345", "ENSG00000177606", "ENSG00000181449"

# In each of these FOS and JUN count, and SOX2 does not.
LAYOUTS = {
    "a name a line": "FOS\nJUN\n",
    "any case, with commas": "fos, Jun",
    "commas and spaces over lines": "FOS ACTB,GAPDH\nALB; JUN\nINS",
    "a Python list": "['FOS', 'JUN']",
    "a heading": "Gene symbol\nFOS\nJUN",
    "two lists side by side": "up\tdown\nFOS\tJUN\nACTB\tALB\nINS\t",
    "descriptions": "symbol\tname\nFOS\tpartner of SOX2\nJUN\tJun proto-oncogene\nALB\talbumin",
    "a heading that is also an alias": "ID\tlength\tx\nFOS\t9\t2\nJUN\t9\t2\nSOX2\t9\t0",
    "counts that are also NCBI ids": "FOS 2353 3725 6657\nJUN 1 1 1\nSOX2 0 0 0",
    "no heading": "FOS\t12.5\nSOX2\t0.2\nJUN\t1\n",
    "spaces": "gene  TPM\nFOS   12.5\nSOX2  0.2\nJUN   1e2",
    "several samples": "gene,a,b\nFOS,0,3\nJUN,3,NA\nSOX2,0.9,0.9",
    "samples named by number": "gene,0,24\nFOS,0,3\nJUN,3,0\nSOX2,0.9,0.9",
    "samples named after genes": "gene,SOX2,KLF4\nFOS,0,3\nJUN,3,0\nSOX2,0.9,0.9",
    "decimal commas": "Gen;Probe\nFOS;1.012,5\nJUN;1,5\nSOX2;0,9",
    "decimal commas and spaces": "FOS 12,5\nJUN 1,5\nSOX2 0,9",
    "R's row names": '"length" "tpm"\n"FOS" 900 2\n"JUN" 900 3\n"SOX2" 900 0',
    "row numbers": ",gene,liver\n1,FOS,4\n2,JUN,5\n3,SOX2,0",
    "RSEM": "gene_id\tlength\texpected_count\tTPM\tFPKM\tTPM_ci_upper_bound\n"
    f"{FOS}.10\t900\t5\t2\t0\t9\n{JUN}.8\t900\t5\t2\t0\t9\n{SOX2}.4\t900\t5\t0.5\t3\t9",
    "featureCounts": "# Program:featureCounts\nGeneid\tChr\tStart\tEnd\tStrand\tLength\ta.bam\n"
    "FOS\t14\t5\t9\t+\t4\t70\nJUN\t1\t5\t9\t-\t4\t8\nSOX2\t3\t5\t9\t+\t4\t0",
    "GCT": "#1.2\n3\t2\nName\tDescription\tLiver\tLung\n"
    f"{FOS}.9\tFOS\t9\t9\n{JUN}.6\tJUN\t0\t9\n{SOX2}.3\tSOX2\t0\t0.1",
    "DESeq2": ",baseMean,log2FoldChange,lfcSE,stat,pvalue,padj\n"
    "FOS,90,-2,1,1,1,1\nJUN,8,0,1,1,1,1\nSOX2,0.3,4,2,2,1,1",
    "a title and a commented heading": "# Cells\n#gene\tlength\tTPM\nFOS\t9\t2\nJUN\t9\t2\nSOX2\t9\t0",
    "limma": "gene,logFC,AveExpr,t,P.Value,adj.P.Val,B\nFOS,1,5,1,1,1,1\nJUN,1,5,1,1,1,1\nSOX2,3,0,9,1,1,4",
    "a title": "Table S1\n\ngene\tlength\tx\nFOS\t9\t2\nJUN\t9\t2\nSOX2\t9\t0",
    "positions first": "chr14\t100\t200\tFOS\t3\nchr1\t100\t200\tJUN\t3\nchr3\t100\t200\tSOX2\t0",
    "NCBI ids beside symbols": "FOS\t2353\t3\nJUN\t3725\t3\nSOX2\t6657\t0",
    "NCBI ids alone": "GeneID\tGSM1\n2353\t6657\n3725\t3\n6657\t0",
    "joined ids": f"id\tx\nFOS|2353\t3\nJUN (3725)\t3\n{SOX2}_SOX2\t0",
    "genes across the top": "line,FOS,JUN,SOX2,ALB\nK562,3,3,0,0",
    "a gene twice": "FOS\t0\nFOS\t3\nJUN\t3\nJUN\t0\nSOX2\t0",
    "a stray quote": 'gene\tnote\tx\nFOS\t"open\t3\nJUN\tplain\t3\nSOX2\tplain\t0',
}
TABLE = "gene\tTPM\nFOS\t12\nJUN\t3\nSOX2\t0.1\n"
ROWS = [["gene", "TPM"], ["FOS", 12], ["JUN", 3], ["SOX2", 0.1]]
FILES = {
    "gzip": gzip.compress(TABLE.encode()),
    "UTF-16": TABLE.replace("\n", "\r\n").encode("utf-16"),
    "workbook": workbook(notes=[["Made in May"]], levels=ROWS),
}


def has_ap1_alone(genes):
    return [gene in genes for gene in ("FOS", "JUN", "SOX2")] == [True, True, False]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_genes_are_read_in_each_layout(layout):
    assert has_ap1_alone(read_genes(LAYOUTS[layout]))


@pytest.mark.parametrize("saved", FILES)
def test_genes_are_read_from_each_kind_of_file(saved, tmp_path):
    path = tmp_path / "genes"
    path.write_bytes(FILES[saved])
    assert has_ap1_alone(read_genes(path))
    assert read_genes(str(path)) == read_genes(path)


@pytest.mark.parametrize("genes", [["fos", "c-Jun"], {"FOS", JUN}, {"FOS": 2, "JUN": 1, "SOX2": 0.5}])
def test_a_program_gives_names_or_levels(genes):
    assert has_ap1_alone(read_genes(genes))


def test_the_description_counts_the_genes_and_names_the_column():
    genes = read_genes(TABLE + "NOSUCHGENE\t50\n", 5)
    assert genes.symbols == {"fos", "nosuchgene"}
    assert "4 genes" in genes.description
    assert "recognises 3" in genes.description
    assert "1 reaches 5 in “TPM”" in genes.description
    assert genes.warnings == ("These genes of your list were not recognised as factors: “NOSUCHGENE”.",)


@pytest.mark.parametrize("date", ["4-Oct", "Oct-04", "04. Okt", "2021-10-04 00:00:00", "4/10/2021", "44473"])
def test_a_symbol_that_became_a_date_is_recovered_and_reported(date):
    genes = read_genes(f"FOS\t3\n{date}\t3\nJUN\t3")
    assert "POU5F1" in genes
    assert f"“{date}” as POU5F1" in genes.warnings[0]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("gene\tlog2FC\tpadj\nFOS\t-2\t0.01\nJUN\t0.1\t0.01", "all its genes count"),
        ("FOS\t2\nJUN\t3\nSOX2\t-4", "logarithms or changes"),
        ("FOS\t2\nJUN\t3\nSOX2\t<0.1", "no number for 1 gene, such as “SOX2”"),
        (FILES["workbook"], "only “levels” was read"),
    ],
    ids=["changes", "negative", "no number", "sheets"],
)
def test_a_doubtful_reading_is_said(text, warning):
    genes = read_genes(text)
    assert has_ap1_alone(genes)
    assert warning in " ".join(genes.warnings)


@pytest.mark.parametrize(
    ("genes", "message"),
    [
        ([], "is empty"),
        ("apple\npear", "2 names.*recognises none.*“apple”.*vertebrates"),
        (["FOS", *(f"XQ{number}Z" for number in range(200))], "201 names.*only 1"),
        ("Name\tTPM\nENST00000303562.9\t4", "transcripts"),
        ("ENSMUSG00000021250\t4", "Add a column of gene symbols"),
        ("FOS\t0.1\nJUN\t0", "No recognised gene reaches 1 in column 2"),
        (b"%PDF-1.4", "Save them as text"),
    ],
)
def test_a_list_that_is_of_no_use_is_refused(genes, message):
    with pytest.raises(FormatError, match=message):
        read_genes(genes)


def test_a_wrong_argument_is_refused():
    for arguments in ((7,), (["FOS"], -1), (["FOS"], "1")):
        with pytest.raises(OptionError):
            read_genes(*arguments)
    with pytest.raises(FileNotFoundError):
        read_genes("no such file.tsv")


def test_a_list_has_limits(monkeypatch):
    with pytest.raises(LimitError):
        read_gene_files([("genes.gz", FILES["gzip"])], max_bytes=10)
    monkeypatch.setattr(gene_tables, "MAX_ROWS", 2)
    for text in ("FOS\nJUN\nSOX2", "FOS JUN SOX2"):
        with pytest.raises(LimitError):
            read_genes(text)


def test_the_factors_of_ones_own_database_are_recognised():
    own = Motif.from_counts("MyTF", [[9, 0, 0, 0]])
    assert "MyTF" in read_genes(["mytf"], database=Database([own]))


def test_listed_factors_go_first_and_the_answer_stays():
    [plain] = identify(AP1)
    [site] = plain.sites
    last, beyond = site.candidates[-1].gene, site.other_genes[-1]
    ordered = identify(AP1, genes=[beyond, last, "SOX2"])[0]
    [now] = ordered.sites
    assert now.candidates == (site.candidates[-1], *site.candidates[:-1])
    assert now.listed_genes == (last, beyond)
    assert ordered.factors.split(",") == [last, beyond, *site.genes[:8]]
    assert (ordered.listed_factors, plain.listed_factors) == (f"{last},{beyond}", None)
    assert now.best == site.best == site.candidates[0]
    assert replace(ordered, sites=(replace(now, candidates=site.candidates, listed_genes=None),)) == plain


def test_a_site_with_no_listed_factor_keeps_them_all():
    [plain] = identify(AP1)
    ordered = read_genes(["SOX2"]).applied_to(plain)
    assert (ordered.factors, ordered.listed_factors) == (plain.factors, "none")


def test_python_warns_of_a_doubtful_reading_and_takes_a_cut_off():
    with pytest.warns(ComparisonWarning, match="NOSUCHGENE"):
        [identity] = identify(AP1, genes={"FOS": 3, "JUN": 30, "NOSUCHGENE": 1}, min_expression=10)
    assert identity.listed_factors == "JUN"


def test_ids_are_those_of_the_organism_or_else_of_the_database():
    assert "HY5" in read_genes(["AT5G11260.1"], organism="arabidopsis")
    assert "HY5" in read_genes(["AT5G11260.1"], database=Database.bundled("jaspar2026-plants"))
    with pytest.raises(FormatError, match="vertebrates"):
        read_genes(["AT5G11260.1"])
    with pytest.raises(FormatError, match="Choose plants"):
        read_genes(["AT5G11260", "AT1G45249"])


@pytest.mark.slow
def test_a_list_changes_nothing_in_a_report_but_its_factors():
    jaspar = Database.bundled("jaspar2026-vertebrates")
    motifs = [*jaspar.motifs[::40], jaspar["MA0139.2"], jaspar["MA0139.2"].columns(0, 9)]
    plain = report_run(motifs)
    least_likely = [site.genes[-1] for each in plain.motifs for site in each.identity.sites if site.genes]
    listed = report_run(motifs, genes=least_likely)
    for table in ("rows", "site_rows"):
        pairs = zip(getattr(plain, table)(), getattr(listed, table)(), strict=True)
        changed = {key for before, after in pairs for key in before if before[key] != after[key]}
        assert changed == {"factors", "listed_factors"}
    assert "recognises" in listed.gene_list.description
