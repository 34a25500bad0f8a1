"""What a result means. Whatever a page says about a motif comes from here, for Python and the command too.

| Module | Offers |
|---|---|
| `identity` | What a motif is, and how sure that is |
| `likeness` | What the similarity of two motifs amounts to |
| `run`, `reporting` | The report on a whole run of a motif finder, and the making of one |
| `cautions` | Reasons to distrust a result |
| `with_warnings` | The comparisons, giving those reasons as Python warnings |
| `methods` | The methods paragraph |

Import from the module that you need: each loads only what it uses.
"""
