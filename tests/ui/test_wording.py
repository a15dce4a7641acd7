"""The page speaks in the form's words: no key of the project file, and no command."""

import re
from string import Formatter

import pytest

from postproc.core.errors import field_name
from postproc.core.messages import LANGUAGES, Message, catalogue, page_wording
from postproc.importers.layouts import LAYOUTS
from postproc.jobs.initialising import field_groups
from postproc.ui.guide import GUIDE
from tests.support.projects import ROOT

SECTIONS = "|".join(group.key.partition(".")[0] for group in field_groups() if group.key)
UNDERSCORED = "|".join(field.name for group in field_groups() for field in group.fields if "_" in field.name)
KEY = re.compile(
    rf"\[({SECTIONS})[.\]]|\b({SECTIONS}|dd\d)\.(?!toml|xlsx)[a-zRD]|\b({UNDERSCORED}|sds)\b"
    r"|\b[a-z]{4,} = (true|\[|\d|\{)|postproc (init|inspect|audit)\b| -p[ .]"
)
# Only the terminal or a project file's own text shows these, or they are about a file that was written by hand.
ELSEWHERE = (
    *("help.", "terminal.", "form.", "slip.", "batch.", "register.", "init.", "usage."),
    *("project_error.not_table", "project_error.not_list", "project_error.format", "error.no_project"),
    *("error.project_exists", "error.form_altered", "error.not_a_project"),
)


def naming_keys(language):
    texts = catalogue(language)
    shown = {key: texts.get(f"on_page.{key.replace('.', '_')}", text) for key, text in texts.items()}
    bare = {key: "".join(literal for literal, *_ in Formatter().parse(text)) for key, text in shown.items()}
    return {key for key, text in bare.items() if KEY.search(text) and not key.startswith(ELSEWHERE)}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_message_that_names_a_key_has_other_words_under_on_page(language):
    assert naming_keys(language) == set()


def test_the_pages_words_belong_to_a_message_and_use_its_arguments():
    def fields(text):
        return {name for _, name, *_ in Formatter().parse(text) if name and not name[0].isdigit()} - {"label"}

    texts = catalogue("en")
    originals = {f"on_page.{key.replace('.', '_')}": text for key, text in texts.items()}
    own = {key: text for key, text in texts.items() if key.startswith("on_page.")}
    assert [key for key in own if key not in originals or not fields(own[key]) <= fields(originals[key])] == []


def test_a_key_is_named_in_the_terminal_and_its_label_on_the_page():
    message = Message("lack.project_key", name=field_name("site.dd3.ss"))
    with page_wording():
        assert message.text("en") == "Left blank on the form: DD-3 SS."
    assert "site.dd3.ss" in message.text("en")


@pytest.mark.parametrize(("program", "name"), [("etabs", "etabs"), ("sap", "sap2000")])
def test_the_guide_names_tables_that_are_read_and_the_docs_agree(program, name):
    tables = {table for wanted in GUIDE[program] for table in wanted.tables}
    assert tables <= {title for layout in LAYOUTS for title in layout.titles}
    for suffix in (".md", ".tr.md"):
        text = (ROOT / f"docs/export-{name}{suffix}").read_text("utf-8")
        assert [table for table in tables if table not in text] == []
