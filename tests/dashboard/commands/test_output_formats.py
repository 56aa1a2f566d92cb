"""Every --out honours its extension or refuses it."""

import os
from pathlib import Path

import pytest

from dashboard.cli import main
from dashboard.commands.common import output_format


@pytest.mark.parametrize(
    ("name", "formats", "written"),
    [
        *(
            (name, ("html", "pptx"), "html")
            for name in ("a.html", "a.HTM", "a", ".brief", "a.v2", "rho-0.5", "a.out", "tmp.Xa9dK3lqPb")
        ),
        ("a.b.PPTX", ("html", "pptx"), "pptx"),
        (os.devnull, ("html", "pptx"), "html"),
        ("a.txt", ("csv",), "csv"),
        ("a.txt", ("toml",), "toml"),
    ],
)
def test_a_name_that_promises_no_other_format_is_written(tmp_path, monkeypatch, name, formats, written):
    monkeypatch.chdir(tmp_path)
    assert output_format(Path(name), *formats) == written


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("report hours --out a.pdf", "writes .html or .pptx, not .pdf. For a PDF, print"),
        ("report hours --out a.ppt", "not .ppt"),
        ("report hours --out a.xyz", "not .xyz"),
        ("report hours --out a.txt", "not .txt"),
        ("publish hours --out a.PDF", "not .pdf"),
        ("publish --lesson greedy-jobs --out a.docx", "not .docx"),
        ("sweep hours --vary gamma=0:1:2 --out a.xlsx", "writes .csv, not .xlsx"),
        ("sweep hours --vary gamma=0:1:2 --out a.csv.gz", "not .gz"),
        ("publish hours --out a.pptx", "need --lesson"),
        ("publish hours --print worksheet --out a.html", "need --lesson"),
        ("publish --lesson greedy-jobs --print slides --out a.pptx", "--print writes an HTML file"),
        ("publish --lesson greedy-jobs --set gamma=1 --out a.pptx", "do not go with --set"),
        ("publish economy --lesson greedy-jobs --out a.pptx", "is for the hours model"),
        ("publish --site public --print slides", "does not go with --print"),
    ],
)
def test_a_file_that_cannot_be_what_its_name_says_is_refused(tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    assert main(words.split()) == 2
    assert cause in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
