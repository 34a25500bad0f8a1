"""Tell the browser which files of a dropped folder to upload."""

import json

from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_POST

from comparison.io.limits import MOST_FILES
from comparison.io.unpack.finder_folders import needed_files
from motifweb.rejection import rejecting
from motifweb.server.throttling import heavy_if_long

# The browser sends the names of all files, and they take about this much room each.
_CHARACTERS_A_PATH = 100
_SECONDS_A_PATH = 1e-4


@require_POST
def needed(request: HttpRequest) -> JsonResponse:
    """Answer a JSON list of `paths` within one folder with those that a reading of it would open."""
    listed = request.POST.get("paths", "")
    too_many = JsonResponse(
        {"error": f"It holds too many files; the limit is {MOST_FILES:,}. Choose the folder of one run."},
        status=413,
    )
    if len(listed) > MOST_FILES * _CHARACTERS_A_PATH:
        return too_many
    try:
        paths = json.loads(listed)
    except (ValueError, RecursionError):
        paths = None
    if not isinstance(paths, list) or not all(isinstance(path, str) for path in paths):
        return JsonResponse({"error": "The field “paths” must be a JSON list of texts."}, status=400)
    if len(paths) > MOST_FILES:
        return too_many
    with rejecting(), heavy_if_long(len(paths) * _SECONDS_A_PATH):
        return JsonResponse({"needed": needed_files(paths)})
