"""The page's web application: its guards, its wording and its error screens."""

import mimetypes
from typing import Any

from flask import Flask, Response, g, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from markupsafe import Markup, escape
from werkzeug.exceptions import HTTPException

from postproc.core.errors import InputError
from postproc.core.messages import DEFAULT_LANGUAGE, LANGUAGES, Message, Numeral, page_wording, render
from postproc.core.resources import bundled
from postproc.ui import guards, recent_routes, results, routes
from postproc.ui.desk import Desk
from postproc.ui.tabs import JOBS
from postproc.ui.uploads import UPLOAD_BYTES
from postproc.version import __version__

_LANGUAGE_COOKIE = "postproc_language"
_EXPLAINED_STATUSES = (404, 409, 413, 500)
_MOST_FILES = 1000
# Python asks the Windows registry, where another program may have called scripts plain text. Browsers refuse those.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(desk: Desk) -> Flask:
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    folder = bundled("templates/ui")
    app = Flask(__name__, template_folder=folder, static_folder=folder / "static")
    app.config.update(MAX_CONTENT_LENGTH=UPLOAD_BYTES, MAX_FORM_MEMORY_SIZE=5 * 2**20, MAX_FORM_PARTS=_MOST_FILES)
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.globals.update(results.HELPERS)
    app.jinja_env.globals.update(
        t=_marked_up, plain=_plain, jobs=JOBS, languages=LANGUAGES, upload_bytes=UPLOAD_BYTES, version=__version__
    )
    app.jinja_env.filters["worded"] = _worded
    app.jinja_env.filters["number"] = _number
    app.context_processor(lambda: {"language": _language()})

    @app.before_request
    def admit() -> None:
        guards.refuse_foreigners()
        desk.note_call()
        g.desk, g.language = desk, _language()
        g.recent = recent_routes.chosen()

    app.after_request(guards.add_headers)
    app.after_request(_remember_language)
    app.register_error_handler(HTTPException, _refused)
    app.register_error_handler(InputError, _unusable)
    app.register_blueprint(routes.page)
    app.register_blueprint(recent_routes.recent)
    return app


def _language() -> str:
    asked = request.args.get("lang") or request.cookies.get(_LANGUAGE_COOKIE, "")
    return asked if asked in LANGUAGES else DEFAULT_LANGUAGE


def _remember_language(response: Response) -> Response:
    if "lang" in request.args:
        response.set_cookie(_LANGUAGE_COOKIE, _language(), recent_routes.YEAR_SECONDS, httponly=True, samesite="Strict")
    return response


def _message(what: str | Message, args: dict[str, Any]) -> Message:
    return what if isinstance(what, Message) else Message(what, **args)


def _plain(what: str | Message, **args: Any) -> str:
    return _message(what, args).text(_language())


def _number(value: float | str, spec: str = "") -> str:
    """With the language's decimal mark. A text is numbers that are already written out."""
    return render(Numeral(value if isinstance(value, str) else format(value, spec)), _language())


def _worded(content: Any) -> Markup:
    """A message, or the text that stands in its place."""
    return _marked_up(content) if isinstance(content, Message) else escape(render(content, _language()))


def _marked_up(what: str | Message, **args: Any) -> Markup:
    """A message, or a key of one, with its subscripts. Every piece is escaped."""
    language, html = _language(), Markup()
    for piece in _message(what, args).pieces(language):
        text = render(piece.content, language, piece.spec)
        html += Markup("<sub>{}</sub>").format(text) if piece.subscript else escape(text)
    return html


def _unusable(error: InputError) -> ResponseReturnValue:
    with page_wording():
        return render_template("refused.html", reason=error.message), 422


def _refused(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status == 403:
        return Response(_plain("page.http_403"), status, mimetype="text/plain")
    reason = Message(f"page.http_{status if status in _EXPLAINED_STATUSES else 404}", limit=UPLOAD_BYTES // 2**20)
    is_small = 0 < (request.content_length or 0) <= (request.max_content_length or 0)
    if status == 413 and is_small and request.mimetype == "multipart/form-data":
        reason = Message("error.too_many_files", limit=_MOST_FILES)
    if routes.wants_json():
        return jsonify(error=_plain(reason)), status
    return render_template("refused.html", reason=reason), status
