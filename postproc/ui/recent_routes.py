"""Turning recent projects on and off, and reopening one."""

from flask import Blueprint, Response, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from postproc.core.messages import Message
from postproc.ui.recent import Recent
from postproc.ui.tabs import JOBS

recent = Blueprint("recent", __name__, url_prefix="/recent")
_COOKIE = "postproc_recent"
YEAR_SECONDS = 365 * 24 * 3600


def chosen() -> Recent | None:
    return Recent.of(g.desk.recent_root, request.cookies.get(_COOKIE, ""))


@recent.errorhandler(OSError)
def _unwritable(_: OSError) -> ResponseReturnValue:
    reason = Message("page.recent_unwritable", folder=str(g.desk.recent_root))
    return render_template("refused.html", reason=reason), 422


@recent.after_app_request
def _renew(response: Response) -> Response:
    """Once the cookie lapses, nothing leads to the folder any more."""
    if kept := g.get("recent"):
        response.set_cookie(_COOKIE, kept.folder.name, YEAR_SECONDS, httponly=True, samesite="Strict")
    return response


@recent.post("/on")
def begin() -> ResponseReturnValue:
    g.recent = g.recent or Recent.begin(g.desk.recent_root)
    if space := g.desk.spaces.get(request.form.get("space", "")):
        space.recent = g.recent
        space.remember()
        return redirect(url_for("page.result", key=space.key), 303)
    return redirect(url_for("page.start"), 303)


@recent.post("/off")
def forget() -> ResponseReturnValue:
    if kept := g.pop("recent"):
        kept.forget()
    response = redirect(url_for("page.start"), 303)
    response.delete_cookie(_COOKIE)
    return response


@recent.post("/<key>/remove")
def remove(key: str) -> ResponseReturnValue:
    (g.recent or abort(404)).remove(key)
    return redirect(url_for("page.start"), 303)


@recent.post("/<key>/open")
def reopen(key: str) -> ResponseReturnValue:
    if not (g.recent and g.recent.files(key)):
        abort(404)
    space = g.desk.open(JOBS["check"])
    space.reopen(g.recent, key)
    return redirect(url_for("page.files", key=space.key), 303)
