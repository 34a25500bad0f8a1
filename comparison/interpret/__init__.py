"""What a result means. Whatever a page says about a motif comes from here, for Python and the command too.

| Module | Offers |
|---|---|
| `identity` | What a motif is, and how sure that is |
| `likeness` | What the similarity of two motifs amounts to |
| `run`, `reporting` | The report on the runs of a motif finder, and the making of one |
| `strength`, `fragments`, `statuses` | What each motif is within its run |
| `findings`, `merges`, `run_tables` | The report's rows, its merged motifs and its tables |
| `cautions` | Reasons to distrust a result |
| `with_warnings` | The comparisons, giving those reasons as Python warnings |
| `methods` | The methods paragraph |

Import from the module that you need: each loads only what it uses.
"""
