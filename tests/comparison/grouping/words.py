from comparison import DNA, Motif


def word(letters, alphabet=DNA, sites=20):
    """A motif of certain letters. Any other character is a flat column."""
    columns = [[a == b or a not in alphabet.letters for b in alphabet.letters] for a in letters]
    return Motif.from_probabilities(letters, columns, alphabet, sites=sites)
