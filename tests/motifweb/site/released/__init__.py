"""Results as each release stored them, with what they showed. The matrices are JASPAR 2026 (CC BY 4.0)."""

from pathlib import Path

FOLDER = Path(__file__).parent
TABLES = {
    "search": [
        "matches.csv",
        "matches.tsv",
        "1/jaccard.csv",
        "methods.txt",
        "motifs.csv",
        "sites.csv",
        "runs.csv",
        "named.meme",
        "merged.meme",
    ],
    "comparison": ["comparison.csv", "jaccard.csv", "methods.txt"],
    "clustering": ["clusters.csv", "similarity.csv", "tree.nwk", "methods.txt", "merged.meme"],
}


def explanations(result):
    """What a match page computes from the stored null: column scores, the score, and the null's mean."""
    # Imported late, as `python -m` loads this module before Django is set up.
    from motifweb.results.search import StoredSearch

    if result.kind != "search":
        return []
    query = StoredSearch(result).query(1)
    explained = query.explanation(query.hits[-1])
    scores = [score for score in explained.column_scores if score is not None]
    return [*scores, explained.observed, float(explained.scores @ explained.probabilities)]


def api_url(result):
    return f"/api/v1/{result.kind.replace('search', 'searche')}s/{result.id}/"
