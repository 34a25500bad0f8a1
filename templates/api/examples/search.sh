curl --silent --show-error --fail-with-body {{ site }}/api/v1/searches/ \
  --header 'Content-Type: application/json' \
  --data '{"motifs": "TGASTCA", "databases": ["jaspar2026-core"], "threshold": 1}'
