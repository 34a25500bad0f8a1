"""The pages of motifs, factors, families and site types, and finding them."""

import html
import re

import pytest
from django.core.management import call_command
from django.urls import reverse

from comparison import Database, parse_motifs, write_motifs
from comparison.io import WRITERS
from comparison.library import bundled_catalogue, classes_in, families_in
from motifweb.models import Result
from motifweb.server.throttling import Refused
from motifweb.web.library import index_of
from tests.motifweb.site.adding import add
from tests.motifweb.site.conftest import box, listed, words
from tests.samples import CTCF, HOSTILE, proteins, renamed

JASPAR = Database.bundled("jaspar2026-core")


def links(response):
    return [html.unescape(link).partition("#")[0] for link in re.findall(r'href="(/[^"]*)', response.text)]


def keys(response):
    return [html.unescape(key) for key in re.findall(r'checkbox" name="motif" value="(.*?)"', response.text)]


def act(client, action, *motifs, **fields):
    return client.post("/databases/ticked/", {"action": action, "motif": motifs} | fields)


def test_a_motifs_page_says_what_is_known_of_it(client):
    page = client.get("/motifs/MA1115.2/")
    for fact in (
        "POU5F1",
        "OCT4",
        "Homo sapiens",
        "ChIP-seq",
        "JASPAR 2026 vertebrates",
        "CC BY 4.0",
        "Octamer",
    ):
        assert fact in words(page)
    counts = re.findall(
        r"<td[^>]*>(\d+)</td>", page.text.partition('class="matrix"')[2].partition("</table>")[0]
    )
    assert list(map(int, counts)) == JASPAR["MA1115.2"].counts.T.ravel().tolist()
    siblings, _, look_alikes = page.text.partition('id="look-alikes"')
    assert "/motifs/PO5F1.H14CORE.0.P.B/" in siblings
    assert ">POU2F1</a>" in look_alikes
    assert "PO5F1.H14CORE" not in look_alikes


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [
        "/motifs/MA0142.1/",
        "/motifs/POL012.1/",
        "/motifs/hsa-miR-21-5p/",
        "/factors/ABI5/",
        "/site-types/ap-1/",
    ],
)
def test_every_link_of_a_page_leads_somewhere(client, path):
    kinds = {}
    for link in links(client.get(path)):
        kinds.setdefault(re.match(r"/[\w-]*", link)[0], []).append(link)
    kinds.pop("/static")
    assert {client.get(link).status_code for found in kinds.values() for link in found[:4]} == {200}


def test_the_reverse_strand_turns_logo_and_matrix(client):
    page = client.get("/motifs/MA1115.2/?flip=1")
    assert (
        f", {JASPAR['MA1115.2'].reverse_complement().consensus}"
        in page.text.partition('aria-label="Logo')[2][:80]
    )


@pytest.mark.parametrize("format", WRITERS)
def test_a_motif_downloads_in_every_writable_format(client, format):
    link = f"/motifs/MA0139.2/motif.{format}"
    assert link in links(client.get("/motifs/MA0139.2/"))
    response = client.get(link)
    assert f"MA0139.2.{WRITERS[format].extension}" in response["Content-Disposition"]
    assert parse_motifs(response.content).motifs[0].consensus == JASPAR["MA0139.2"].consensus


def test_a_protein_motif_is_offered_only_formats_that_hold_it(client):
    add("domains", write_motifs(proteins(3)))
    files = [link for link in links(client.get("/motifs/domain1/")) if "/motif." in link]
    assert 0 < len(files) < len(WRITERS)
    assert {client.get(link).status_code for link in files} == {200}
    assert client.get("/motifs/domain1/motif.homer").status_code == 422
    assert client.get("/motifs/domain1/motif.docx").status_code == 404


def test_an_earlier_version_of_an_id_leads_to_the_present_one_and_says_so(client):
    assert "You asked for MA0139.1. The only version here is MA0139.2" in words(
        client.get("/motifs/MA0139.1/")
    )


@pytest.mark.slow
def test_an_id_of_any_characters_has_a_page_and_can_be_ticked(client):
    ids = ["a/b", "a//b/", "..", ".", "a?b#c", "100%25", "a~2Fb", "a\\b", "β-cat", "lab:x", HOSTILE]
    add("lab", "\n".join(renamed("MA0139.2", id) for id in ids))
    found = client.get("/databases/", {"database": "lab"})
    pages = {link.partition("?")[0]: link for link in links(found) if link.startswith("/motifs/")}
    for id in ids:
        link = pages[reverse("motif", args=[id])]
        assert re.fullmatch(r"/motifs/(?!\.\.?/)[^/\\#?]+/\?database=lab", link)
        page = client.get(link)
        assert f"{id} From" in words(page)
        assert '<img/src="x"' not in page.text
    ticked = parse_motifs(act(client, "download", *keys(found), format="jaspar").content).motifs
    assert sorted(motif.id for motif in ticked) == sorted(ids)


@pytest.mark.slow
def test_one_id_in_two_databases_has_two_pages_that_name_each_other(client):
    add("lab", renamed("MA0099.4", "MA0139.2"))
    bundled, own = client.get("/motifs/MA0139.2/"), client.get("/motifs/MA0139.2/?database=lab")
    assert "15 columns" in words(bundled)
    assert "9 columns" in words(own)
    assert "/motifs/MA0139.2/?database=lab" in links(bundled)
    assert "/motifs/MA0139.2/" in links(own)
    both = act(client, "download", keys(bundled)[0], keys(own)[0], format="meme")
    assert [motif.width for motif in parse_motifs(both.content).motifs] == [15, 9]
    call_command("remove_database", "lab")
    assert client.get("/motifs/MA0139.2/?database=lab").status_code == 404


@pytest.mark.parametrize("kind", ["motifs", "factors", "families", "site-types"])
def test_what_is_not_here_offers_a_way_on(client, kind):
    page = client.get(f"/{kind}/nonesuch/")
    assert page.status_code == 404
    assert "/databases/?q=nonesuch" in links(page)


def test_a_busy_server_leaves_out_only_the_look_alikes(client, monkeypatch):
    def refuse(seconds):
        raise Refused("The server is busy.", status=503, wait=1)

    monkeypatch.setattr("motifweb.web.library.resemblance.heavy_work", refuse)
    page = client.get("/motifs/MA0139.2/")
    assert page.status_code == 200
    assert "Look-alikes could not be sought. The server is busy." in words(page)


def test_a_factor_is_reached_by_an_alias_and_lists_its_motifs(client):
    assert client.get("/factors/oct4/").url == "/factors/POU5F1/"
    page = client.get("/factors/POU5F1/")
    assert {"jaspar2026-vertebrates:MA1115.2", "hocomoco14-core:PO5F1.H14CORE.0.P.B"} < set(keys(page))
    assert reverse("family", args=["POU domain factors"]) in links(page)


def test_a_symbol_that_two_organisms_share_goes_by_the_database(client):
    assert client.get("/factors/XBP1/", {"database": "hocomoco14-core"}).status_code == 200
    assert client.get("/factors/XBP1/", {"database": "jaspar2026-fungi"}).url == "/factors/XBP1-fungi/"
    assert "/factors/XBP1-fungi/" in links(client.get("/factors/XBP1/"))


def test_a_family_lists_its_own_factors_and_not_their_partners(client):
    page = client.get(reverse("family", args=["POU domain factors"]))
    assert "/factors/POU2F1/" in links(page)
    assert "/factors/SOX2/" not in links(page)
    assert listed(page)[0] == "POU5F1"
    assert client.get(reverse("family", args=["HOX-related factors"])).url == "/families/HOX/"
    assert client.get(reverse("family", args=["Myb/SANT domain factors"])).status_code == 200


def test_every_family_and_class_of_a_bundled_motif_has_a_page():
    index = index_of(bundled_catalogue())
    names = {name for m in index.known for name in (*families_in(m.family), *classes_in(m.tf_class))}
    assert names <= index.families.keys()


def test_site_types_are_listed_for_one_organism_with_its_elements(client):
    yeast = links(client.get("/site-types/?organism=yeast"))
    assert {"/site-types/gcn4/", "/site-types/branch-point/", "/site-types/tn5-bias/"} <= set(yeast)
    assert "/site-types/ap-1/" not in yeast
    unknown = client.get("/site-types/?organism=martian")
    assert (unknown.status_code, "not an organism that motifweb knows" in words(unknown)) == (404, True)


def test_an_element_has_a_page_and_is_found_by_name_or_consensus(client):
    page = words(client.get("/site-types/poly-a-signal/"))
    assert all(fact in page for fact in ("AATAAA", "only in the direction shown", "model-labelled"))
    for text in ("polyadenylation signal", "aataaa"):
        assert "/site-types/poly-a-signal/" in links(client.get("/databases/", {"q": text}))
    assert "bacterial-elements:sos-box.1" in keys(client.get("/site-types/sos-box/"))


def test_the_address_of_a_merged_site_type_leads_to_the_new_one(client):
    assert client.get("/site-types/rfx4/")["Location"] == "/site-types/x-box/"


def test_a_systematic_name_finds_its_factor_and_is_shown(client):
    assert "/factors/HY5/" in links(client.get("/databases/?q=AT5G11260"))
    assert "AT5G11260 The id and the other names are model-labelled" in words(client.get("/factors/HY5/"))
    assert "YPL248C" in words(client.get("/site-types/gal4/"))


def test_a_site_type_tells_its_binders_from_those_that_borrow_it(client):
    assert "/site-types/ap-1/" in links(client.get("/site-types/"))
    binders, _, borrowers = words(client.get("/site-types/ap-1/")).partition("Also seen for")
    assert "JUNB" in binders
    assert "BNC2" not in binders
    assert "BNC2" in borrowers.partition("may borrow")[0]


@pytest.mark.parametrize(
    ("text", "page", "motif"),
    [
        ("OCT4", "/factors/POU5F1/", "POU5F1"),
        ("pu.1", "/factors/SPI1/", "SPI1"),
        ("NF-κB", "/factors/NFKB1/", "RELA"),
        ("AP-1", "/site-types/ap-1/", "FOS::JUN"),
        ("e box", "/site-types/e-box/", "MAX"),
        ("hox", "/families/HOX/", "HOXA1"),
        ("MA0139.1", "/motifs/MA0139.2/", "CTCF"),
        ("GATA-related sapiens", "/motifs/MA0036.4/", "GATA2"),
        ("GATA1, TAL1", "/factors/TAL1/", "GATA1"),
    ],
)
def test_motifs_are_found_by_alias_site_type_family_or_id(client, text, page, motif):
    found = [client.get("/databases/", {"q": text, "page": number}) for number in (1, 2, 3, 4)]
    assert page in links(found[0])
    assert any(motif in listed(each) for each in found)


def test_a_factors_own_motifs_come_first_and_can_be_searched_with(client):
    page = client.get("/databases/", {"q": "ctcf", "database": "jaspar2026-vertebrates"})
    assert listed(page)[:4] == ["CTCF", "CTCF", "CTCF", "CTCFL"]
    link = "/?database=jaspar2026-vertebrates&motif=MA0139.2"
    assert link in links(page)
    assert box(client.get(link)) == CTCF
    assert client.get("/?database=jaspar2026-plants&motif=MA0139.2").status_code == 404


def test_a_species_narrows_the_motifs_and_the_factors(client):
    page = client.get("/databases/", {"q": "ctcf", "species": "Drosophila melanogaster"})
    assert {key.partition(":")[0] for key in keys(page)} == {"jaspar2026-insects"}
    assert "/factors/CTCF/" not in links(page)


def test_a_sequence_that_finds_nothing_is_offered_to_the_search(client):
    assert "/?motifs=TGASTCAT" in links(client.get("/databases/", {"q": "TGASTCAT"}))
    assert box(client.get("/?motifs=TGASTCAT")) == "TGASTCAT"


@pytest.mark.slow
def test_ticked_motifs_are_compared_clustered_or_downloaded(client):
    ticked = keys(client.get("/factors/POU5F1/"))
    ids = [key.partition(":")[2] for key in ticked]
    compared = act(client, "compare", *ticked[:2]).url
    assert parse_motifs(box(client.get(compared + "edit/"), "second")).motifs[0].id == ids[1]
    clustered = act(client, "cluster", *ticked).url
    assert [motif.id for motif in parse_motifs(box(client.get(clustered + "edit/"))).motifs] == ids
    assert sorted(result.kind for result in Result.objects.all()) == ["clustering", "comparison"]
    assert [motif.id for motif in parse_motifs(act(client, "download", *ticked).content).motifs] == ids
    assert box(client.get(act(client, "compare", ticked[0]).url), "first") == ids[0]


@pytest.mark.parametrize(
    ("action", "motifs", "cause"),
    [
        ("compare", [], "No motif is ticked"),
        ("compare", ["MA0139.2", "MA0099.4", "MA0476.2"], "takes two motifs, and 3 are ticked"),
        ("cluster", ["MA0139.2"], "at least two motifs"),
        ("download", ["MA0139.2", "nonesuch"], "no motif “jaspar2026-core:nonesuch”"),
    ],
)
def test_ticks_that_do_not_suit_the_action_are_refused_with_the_cause(client, action, motifs, cause):
    response = act(client, action, *(f"jaspar2026-core:{id}" for id in motifs))
    assert response.status_code == 422
    assert cause in words(response)
