"""The page's screens: files, project, result."""

import io
import secrets
from typing import Any

from flask import Blueprint, Response, abort, g, jsonify, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from postproc.core.messages import Message, page_wording
from postproc.jobs.auditing import Audit
from postproc.jobs.initialising import field_groups
from postproc.jobs.inspecting import Inspection
from postproc.jobs.outcome import Outcome, as_json
from postproc.ui.form import Form, typed
from postproc.ui.tabs import JOBS, Slot
from postproc.ui.uploads import safe_name
from postproc.ui.workspace import Workspace

page = Blueprint("page", __name__)
_JOB = f"<any({', '.join(JOBS)}):job>"


def wants_json() -> bool:
    return request.accept_mimetypes.best == "application/json"


def _space(key: str) -> Workspace:
    space: Workspace = g.desk.spaces.get(key) or abort(404)
    space.recent = g.recent
    return space


def _slot(space: Workspace, name: str) -> Slot:
    return next((slot for slot in space.job.slots if slot.name == name), None) or abort(404)


def _onward(space: Workspace, started: bool, step: str) -> ResponseReturnValue:
    if not started:
        abort(409)
    address = url_for(f"page.{step}", key=space.key)
    return jsonify(next=address) if wants_json() else redirect(address, 303)


def _screen(template: str, space: Workspace, step: str, **values: Any) -> str:
    problem = space.worker.problems.get(step)
    with page_wording():
        return render_template(f"{template}.html", job=space.job, space=space, step=step, problem=problem, **values)


def _data(source: Outcome | Inspection | None) -> dict[str, Any] | None:
    with page_wording():
        return source.to_dict(g.language) if source else None


@page.get("/", defaults={"job": "check"})
@page.get(f"/{_JOB}")
def start(job: str) -> str:
    return render_template("files.html", job=JOBS[job], space=None, step="files")


@page.post(f"/{_JOB}/<slot>")
def add_first(job: str, slot: str) -> ResponseReturnValue:
    return add(g.desk.open(JOBS[job]).key, slot)


@page.post("/demo")
def demo() -> ResponseReturnValue:
    space = g.desk.open(JOBS["check"])
    return _onward(space, space.try_demo(), "files")


@page.post("/w/<key>/add/<slot>")
def add(key: str, slot: str) -> ResponseReturnValue:
    space = _space(key)
    return _onward(space, space.add(_slot(space, slot), request.files.getlist("files")), "files")


@page.post("/w/<key>/remove/<slot>")
def remove(key: str, slot: str) -> ResponseReturnValue:
    space = _space(key)
    return _onward(space, space.remove(_slot(space, slot), request.form.get("name", "")), "files")


@page.post("/w/<key>/settle")
def settle(key: str) -> ResponseReturnValue:
    """Answers whether the new files replace their rivals. A project that has been run is then run again."""
    space = _space(key)
    replacing = request.form.getlist("replace") if request.form.get("do") == "replace" else []
    again = bool(replacing) and space.revisions.has_run
    return _onward(space, space.settle(replacing, g.language if again else None), "result" if again else "files")


@page.get("/w/<key>/files")
def files(key: str) -> str:
    space = _space(key)
    if space.worker.busy:
        return _screen("working", space, "files")
    return _screen("files", space, "files", found=_data(space.inspection))


@page.get("/w/<key>/project")
def project(key: str) -> ResponseReturnValue:
    space = _space(key)
    if space.worker.busy:
        return _screen("working", space, "project")
    if not space.reaches("project"):
        return redirect(url_for("page.files", key=key))
    cards, found = space.form.cards(field_groups()), _data(space.inspection)
    return _screen("project", space, "project", form=space.form, cards=cards, found=found)


@page.post("/w/<key>/project")
def submit(key: str) -> ResponseReturnValue:
    """Runs the job, or only keeps what was typed while the user changes the language or goes back."""
    space, going = _space(key), request.form.get("go", "result")
    if not space.reaches("project") or going not in space.job.steps:
        abort(404)
    form = Form(typed(request.form, space.form.filling))
    return _onward(space, space.submit(form, g.language) if going == "result" else space.keep(form), going)


@page.post("/w/<key>/confirm")
def confirm(key: str) -> ResponseReturnValue:
    """The conditions that the user answers for, ticked beneath the verdict."""
    space = _space(key)
    if not space.reaches("project"):
        abort(404)
    return _onward(space, space.submit(space.form.confirming(request.form.getlist("confirmed")), g.language), "result")


@page.post("/w/<key>/alone")
def audit_alone(key: str) -> ResponseReturnValue:
    space = _space(key)
    if space.job.name != "audit" or not space.reaches("project"):
        abort(404)
    return _onward(space, space.audit_alone(g.language), "result")


@page.get("/w/<key>/result")
def result(key: str) -> ResponseReturnValue:
    space = _space(key)
    if space.worker.busy:
        return _screen("working", space, "result")
    if space.outcome is None:
        step = "files" if "files" in space.worker.problems else space.job.steps[-2]
        return redirect(url_for(f"page.{step}", key=key))
    return _screen(f"result_{space.job.name}", space, "result", data=_data(space.outcome))


@page.get("/w/<key>/download/<any(workbook, changes, marked, json, toml, form):what>")
def download(key: str, what: str) -> Response:
    space = _space(key)
    outcome, draft, language = space.outcome, space.completed, space.report_language(g.language)
    title = space.form.text("project.name").replace("/", "-").replace("\\", "-")
    stem = Message(f"page.download_{space.job.name}").text(language) + (f" - {title}" if title else "")
    if outcome and what == "workbook":
        name, content = f"{stem}.xlsx", space.workbook(outcome, language)
    elif outcome and what == "changes" and (changes := space.revisions.comparison):
        name, content = f"{Message('page.download_compare').text(language)}.xlsx", changes.workbook(language)
    elif isinstance(outcome, Audit) and what == "marked":
        name, content = f"{Message('page.download_marked').text(language)}.xlsx", outcome.marked(language)
    elif outcome and what == "json":
        name, content = f"{stem}.json", as_json(outcome.to_dict(language)).encode()
    elif draft and what == "toml":
        name, content = "project.toml", draft.toml(language).encode()
    elif draft and what == "form":
        name, content = "project.xlsx", draft.form(language)
    else:
        abort(404)
    return send_file(io.BytesIO(content), "application/octet-stream", as_attachment=True, download_name=safe_name(name))


@page.get("/w/<key>/progress")
def progress(key: str) -> Response:
    space = _space(key)
    return jsonify(busy=space.worker.busy, text=space.worker.activity.text(g.language))


@page.get("/alive")
def alive() -> ResponseReturnValue:
    return "", 204


@page.post("/quit")
def close() -> Response:
    nonce = secrets.token_urlsafe()
    response = Response(render_template("closed.html", nonce=nonce))
    response.headers["Content-Security-Policy"] = f"default-src 'none'; style-src 'nonce-{nonce}'"
    response.call_on_close(g.desk.closing.set)
    return response
