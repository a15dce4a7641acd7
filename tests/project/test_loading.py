import pytest

from postproc.core.errors import InputError
from postproc.project.loading import find_project, load_project
from postproc.project.validation import ProjectError

HEAD = 'format = 1\ncode = "TBEC-2018"\n[project]\nname = "Işıklı Şantiye"\n[building]\n'


def written(folder, text, name="project.toml", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1254"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_that_windows_gives(tmp_path, encoding, newline):
    text = (HEAD + "importance\xa0= 1.2\n").replace("\n", newline)
    project = load_project(written(tmp_path, text, encoding=encoding))
    assert (project.project.name, project.building.importance) == ("Işıklı Şantiye", 1.2)


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("importance = 1,2", "decimal_comma"),
        ("R = { x = 7, y = 5,6 }", "decimal_comma"),
        ("periods = [3,5, 6,5]", "decimal_comma"),
        ("material = “concrete”", "curly_quotes"),
        ('material = "concrete”', "curly_quotes"),
        ('material = "concrete', "open_quote"),
        ("material = concrete  # 1,2", "unquoted"),
        ("date = 21.12.2026", "unquoted"),
        ("importance =", "no_value"),
        ("relief = Evet", "flag"),
        ("relief = True", "flag"),
        ('irregularities = ["A2"; "A3"]', "semicolon"),
        ("periods = 0.9 s", "unit_in_number"),
        ("Konut binası", "no_equals"),
        (r'logo = "C:\Users\logo.png"', "backslash"),
        ("[building]", "repeated"),
        ("[site", "other"),
    ],
)
def test_a_slip_is_named_with_its_line(tmp_path, line, cure):
    with pytest.raises(InputError) as caught:
        load_project(written(tmp_path, f"{HEAD}{line}\n"))
    assert (caught.value.reason.args["cure"].code, caught.value.origin.row) == (cure, 6)
    assert line in caught.value.text("tr")


@pytest.mark.parametrize(
    ("lines", "key", "code", "clue"),
    [
        ("importanse = 1", "building.importanse", "unknown_key", "importance"),
        ('soil = "ZD"', "building.soil", "unknown_key", "site.soil"),
        ("importance = 2", "building.importance", "too_large", "1,5"),
        ("R = { x = 0 }", "building.R.x", "too_small", "1"),
        ("importance = true", "building.importance", "not_number", "True"),
        ("importance = nan", "building.importance", "not_number", "nan"),
        ("basements = 1.5", "building.basements", "not_integer", "1.5"),
        ('material = "Yığma"', "building.material", "out_of_scope", "Yığma"),
        ('infill = "loose"', "building.infill", "choice", "separated"),
        ("[site]\ndd2 = 0.8", "site.dd2", "not_table", "ss ="),
        ('[[elements]]\nname = "Depo"', "elements.1.mass_kg", "missing", "mass_kg"),
        ('[[elements]]\nname = "Depo"\nmass_kg = 2.000', "elements.1.mass_kg", "ambiguous", "2000"),
    ],
)
def test_a_wrong_value_is_named_with_its_key(tmp_path, lines, key, code, clue):
    with pytest.raises(ProjectError) as caught:
        load_project(written(tmp_path, HEAD + lines))
    assert {name: fault.code for name, fault in caught.value.faults.items()} == {key: code}
    assert clue in caught.value.text("tr")
    assert clue.replace("1,5", "1.5") in caught.value.text("en")


def test_the_format_may_stand_in_quotes(tmp_path):
    assert load_project(written(tmp_path, HEAD.replace("= 1", '= "1"'))).format == 1


def test_three_decimals_are_plain_where_thousands_make_no_sense(tmp_path):
    assert load_project(written(tmp_path, HEAD + "[site]\ndd2 = { ss = 1.458 }")).site.dd2.ss == 1.458


@pytest.mark.parametrize("text", ["", "# nothing\n", "%PDF-1.7", "a = " + "[" * 5000])
def test_what_is_no_project_file_says_so(tmp_path, text):
    with pytest.raises(InputError, match="not a project file"):
        load_project(written(tmp_path, text))


@pytest.mark.parametrize("name", ["project.toml", "PROJE.TOML", "A Blok.toml", "project.toml.txt"])
def test_a_project_is_found_in_a_folder_beside_other_files(tmp_path, name):
    written(tmp_path, "[tool.ruff]\n", "pyproject.toml")
    written(tmp_path, "locked", "~$project.xlsx")
    written(tmp_path, "PK\x03\x04 cut short", "export.xlsx")
    path = written(tmp_path, HEAD, name)
    assert find_project([tmp_path]) == find_project([tmp_path, path]) == path


def test_no_project_and_two_projects(tmp_path):
    assert find_project([tmp_path, tmp_path / "absent.xlsx"]) is None
    written(tmp_path, HEAD, "a.toml")
    written(tmp_path, HEAD + "R = 7", "b.toml")
    with pytest.raises(InputError, match=r"a\.toml, b\.toml"):
        find_project([tmp_path])
