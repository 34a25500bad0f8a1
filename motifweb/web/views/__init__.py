"""The pages. Views hold no mathematics: they pass requests to `jobs` and show what `stored` gives back."""
