"""Both catalogues are complete, and hold every key that the code asks for."""

import ast
import re
import tomllib
from collections import Counter
from string import Formatter

import pytest

from postproc.assessment import CHECK_IDS
from postproc.codes import EDITIONS
from postproc.codes.elements import ELEMENT_TYPES
from postproc.codes.tbec2018.systems import SYSTEMS
from postproc.core.messages import LANGUAGES, Message, catalogue, numerals, render
from postproc.verdicts.result import Status, Verdict
from tests.support.projects import ROOT

PER_LANGUAGE = "register.verbatim"  # picks one of two ready texts


def fields(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name and not name[0].isdigit()}


def calls():
    for path in (ROOT / "postproc").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Message" and node.args:
                keys = (
                    [node.args[0].body, node.args[0].orelse] if isinstance(node.args[0], ast.IfExp) else node.args[:1]
                )
                yield from ((key.value, node.keywords) for key in keys if isinstance(key, ast.Constant))


def test_both_languages_have_the_same_keys_and_fields():
    turkish, english = (catalogue(language) for language in LANGUAGES)
    assert turkish.keys() == english.keys()
    assert [key for key in turkish if fields(turkish[key]) != fields(english[key]) and key != PER_LANGUAGE] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_key_is_defined_twice_and_subscripts_are_closed(language):
    paths = [path for folder in ("any", language) for path in (ROOT / "templates/messages" / folder).glob("*.toml")]
    keys = Counter(
        (section, key)
        for path in paths
        for section, texts in tomllib.loads(path.read_text("utf-8")).items()
        for key in texts
    )
    assert [key for key, count in keys.items() if count > 1] == []
    assert [
        key
        for key, text in catalogue(language).items()
        if any(run.count("~") % 2 for run in re.split(r"\{.*?\}", text))
    ] == []


def test_every_message_in_the_source_has_a_template_and_its_arguments():
    templates, faults = catalogue("en"), []
    for key, keywords in calls():
        given = {keyword.arg for keyword in keywords}
        if key not in templates or (None not in given and not {name for name, _ in fields(templates[key])} <= given):
            faults.append(key)
    assert faults == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_keys_that_are_built_from_data(language):
    messages = [one.message for one in (*Status, *Verdict, *SYSTEMS.values(), *ELEMENT_TYPES.values())]
    messages += [Message(f"{section}.{check_id}") for section in ("check", "short") for check_id in CHECK_IDS]
    for edition in EDITIONS.values():
        messages += [provision.formula for provision in edition.provisions.values()]
        messages += [Message(f"unconfirmed.{key}") for key, one in edition.provisions.items() if not one.confirmed]
    assert all(message.text(language) for message in messages)


def test_arguments_are_never_read_as_markup():
    assert Message("term.listed", first="a~b~", second="{first}").text("en") == "a~b~, {first}"


def test_numbers_take_the_languages_decimal_mark_and_names_and_clauses_do_not():
    message = Message("term.beside", first=Message("term.factor", value=1058.25), second="+3.50")
    assert message.text("tr").endswith("1058,250 · +3.50") and message.text("en").endswith("1058.250 · +3.50")
    assert re.search(r"≤ 0,008·κ.*Denk. 4\.33", Message("formula.drift_2018").text("tr"))
    assert render(numerals([1.0, 1.2]), "tr") == "1; 1,2"


def test_no_template_writes_a_decimal_mark_of_its_own():
    """A constant is written {0.008}. Clauses have a word before them or three parts; TOML examples keep the point."""
    clause = r"(Denk\.|Tablo|Bölüm) \d+\w?\.\d+((, | ve | ya da | veya | ile |–)\d+\.\d+)*(?!\.?\d)"
    clause += r"|\d+\w?(\.\d+){2,}|\d\.\d+[’'][td]"
    examples = ("slip.", "project_error.not_table", "choice.decimal_", "field_help.units_decimal")
    texts = {key: re.sub(rf"\{{[^{{}}]*\}}|{clause}", "", text) for key, text in catalogue("tr").items()}
    assert [key for key, text in texts.items() if re.search(r"\d[.,]\d", text) and not key.startswith(examples)] == []


def test_halves_round_as_in_excel():
    assert Message("term.applied_shear", value=0.25).text("en") == "Vs = 0.3 kN"


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_catalogue_holds_what_a_toml_parser_reads(language):
    paths = [path for folder in ("any", language) for path in (ROOT / "templates/messages" / folder).glob("*.toml")]
    parsed = {
        f"{section}.{key}": text
        for path in paths
        for section, texts in tomllib.loads(path.read_text("utf-8")).items()
        for key, text in texts.items()
    }
    assert catalogue(language) == parsed
