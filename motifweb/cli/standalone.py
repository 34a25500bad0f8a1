"""Pages that are one file each, made from the site's own templates and styles. They fetch nothing."""

from typing import Any

from django.conf import settings
from django.template import Context, Engine
from django.utils.safestring import SafeString

from comparison import __version__
from motifweb.server.environment import asset_folder

_STYLES = ("site.css", "results.css", "figures.css", "report.css")


def render(template: str, context: dict[str, Any], *libraries: str) -> str:
    """Render a page that needs no server. It loads the `libraries` from `motifweb.templatetags`."""
    styles = "\n".join((asset_folder("static") / name).read_text(encoding="utf-8") for name in _STYLES)
    shared = {"standalone": True, "styles": SafeString(styles), "version": __version__}
    return _engine(libraries).get_template(template).render(Context(shared | context))


def _engine(names: tuple[str, ...]) -> Engine:
    """Make a template engine without the site's settings, which would create a data folder."""
    if not settings.configured:
        settings.configure(USE_I18N=False)
    libraries = {name: f"motifweb.templatetags.{name}" for name in names}
    libraries["humanize"] = "django.contrib.humanize.templatetags.humanize"
    return Engine(dirs=[str(asset_folder("templates"))], libraries=libraries)
