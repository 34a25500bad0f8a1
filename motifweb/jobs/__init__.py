"""The work behind a form or an API call: read the input, judge its cost, compute, and store."""
