"""Files as people save them give the moments of a clean one, or a message that names the cause."""

import csv
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError
from engine.survey import MAX_BYTES, MAX_ROWS, Ambiguous, Options, example_table, moments_from, read_table
from engine.survey import workbook as workbooks
from engine.survey.cells import read_number, tidy

HEADER = ["sex", "hours", "earnings", "town"]
PEOPLE = [
    ["F", 20, 500.5, "Málaga"],
    ["F", 37.5, 1299.5, "Köln, Süd"],
    ["M", 40, 1000, "Łódź"],
    ["M", 52, 2000, "Leeds"],
]
EXPECTED = {"earnings_ratio": 900 / 1500, "hours_ratio": 46 / 28.75}
COUPLES = [
    ["wife_hours", "husband_hours", "wife_earnings", "husband_earnings", "wife_skill", "husband_skill"],
    [20, 40, 300, 900, 10, 12],
    [0, 50, 0, 1500, 12, 11],
    [40, 30, 900, 600, 16, 18],
    [10, 0, "", 0, 9, 9],
]


def text(rows=(HEADER, *PEOPLE), spell=str, **dialect):
    out = io.StringIO()
    spelled = [[cell if isinstance(cell, str) else spell(cell) for cell in row] for row in rows]
    csv.writer(out, **{"lineterminator": "\n"} | dialect).writerows(spelled)
    return out.getvalue()


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def rezipped(content, old, new):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(out, "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


def read(content, roles=None, **options):
    table = read_table(content.encode() if isinstance(content, str) else content, "survey")
    return moments_from(table, roles, Options(**options), resamples=20)


def coded(woman, man, header="sex"):
    return text([[header, *HEADER[1:]], *([woman if row[0] == "F" else man, *row[1:]] for row in PEOPLE)])


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


FORMS = {
    **{
        encoding: text().encode(encoding, errors="replace")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250", "mac_roman")
    },
    "a damaged byte": text().encode().replace(b"Leeds", b"Le\xffds"),
    "a zero byte": text().replace("Leeds", "Le\0ds"),
    "semicolons": text(delimiter=";"),
    "tabs": text(delimiter="\t"),
    "bars": text(delimiter="|"),
    "a line naming the separator": "sep=;\n" + text(delimiter=";"),
    "Windows line ends": text(lineterminator="\r\n"),
    "old Mac line ends": text(lineterminator="\r"),
    "all quoted": text(quoting=csv.QUOTE_ALL),
    "trailing separators": text().replace("\n", ",\n"),
    "a cell of two lines": text().replace("Leeds", '"Leeds,\nWest"'),
    "padding": text(spell=lambda number: f" {number}\u00a0"),
    "decimal commas": text(spell=lambda number: str(number).replace(".", ","), delimiter=";"),
    "decimal commas in quotes": text(spell=lambda number: str(number).replace(".", ",")),
    "thousands commas": text(spell="{:,}".format),
    "thousands points": text(spell=german, delimiter=";"),
    "thousands spaces": text(spell=lambda number: f"{number:,}".replace(",", "\u202f")),
    "currency": text([HEADER, *([sex, hours, f"${pay:,.2f}", town] for sex, hours, pay, town in PEOPLE)]),
    "a title": "Labour survey, wave 3, north, by sex, 2024\n\n" + text(),
    "a title in a spreadsheet's export": "Labour survey;;;\n;;;\n" + text(delimiter=";"),
    "blank rows": text().replace("\n", "\n\n,,,\n"),
    "a repeated header": text([HEADER, *PEOPLE[:2], HEADER, *PEOPLE[2:]]),
    "capitals": text().upper(),
    "longer headers": text([["Gender", "Usual weekly hours", "Annual earnings (USD)", "town"], *PEOPLE]),
    "female and male": coded("Female", "MALE"),
    "woman and man": coded("woman", " Man "),
    "a column called female": coded("1", "0", "female"),
    "a column called male": coded("FALSE", "TRUE", "is_male"),
    "xlsx": workbook(Data=[HEADER, *PEOPLE]),
    "xlsx with a title and a margin": workbook(Data=[["Survey"], [], *([None, *row] for row in [HEADER, *PEOPLE])]),
    "xlsx behind a cover sheet": workbook(About=[["Source", "Office"], ["Year", 2024]], Data=[HEADER, *PEOPLE]),
    "xlsx with numbers as text": workbook(Data=[[str(cell) for cell in row] for row in [HEADER, *PEOPLE]]),
    "xlsx that understates its size": rezipped(workbook(Data=[HEADER, *PEOPLE]), b'"A1:D5"', b'"A1:B2"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_messy_file_reads_like_a_clean_one(form):
    found = read(FORMS[form])
    assert found.values == pytest.approx(EXPECTED, rel=1e-12)
    assert found.standard_errors == pytest.approx(read(text()).standard_errors, rel=1e-12)
    assert (found.rows_used, found.dropped) == (4, {})


@pytest.mark.parametrize("missing", ["", "NA", "n/a", "NaN", ".", "-", "NULL", "#N/A", "None", ".a"])
def test_spellings_of_missing(missing):
    found = read(text([HEADER, *PEOPLE, ["F", 40, missing, ""], [missing, 40, 10, ""]]))
    assert found.values == pytest.approx(EXPECTED)
    assert found.dropped == {"sex missing": 1, "earnings missing": 1}


def test_every_dropped_row_has_a_reason():
    extra = [["F", 0, 10], ["M", 40, -5], ["M", "lots", 10], ["X", 40, 10], ["Total", 149.5, 4800], ["F", "inf", 1]]
    found = read(text([HEADER, *PEOPLE, *extra]))
    assert found.values == pytest.approx(EXPECTED)
    assert found.dropped == {
        "a total or an average": 1,
        "sex not recognised": 1,
        "hours not a number": 2,
        "hours zero or negative": 1,
        "earnings zero or negative": 1,
    }
    assert any("'lots' on line 8" in note for note in found.notes)


def test_a_likely_code_for_missing_is_left_out_and_can_be_declared():
    content = text([HEADER, *PEOPLE, ["M", 999, 10]])
    assert any("999 in 1 row" in note for note in read(content).notes)
    assert read(content).values == pytest.approx(EXPECTED)
    assert read(content, missing=("999",)).values == pytest.approx(EXPECTED)


@pytest.mark.parametrize(("woman", "man"), [("2", "1"), ("0", "1"), ("2.0", "1.0"), ("M", "H"), ("K", "M")])
def test_codes_for_sex_are_asked_about(woman, man):
    with pytest.raises(Ambiguous, match="which means women") as question:
        read(coded(woman, man))
    assert question.value.option == "women"
    assert woman[0].lower() in question.value.choices
    assert read(coded(woman, man), women=woman[0]).values == pytest.approx(EXPECTED)


def test_a_third_code_for_sex_is_not_taken_for_men():
    content = coded("2", "1") + "9,40,100,\n"
    with pytest.raises(Ambiguous, match="which means men"):
        read(content, women="2")
    found = read(content, women="2", men="1")
    assert found.values == pytest.approx(EXPECTED)
    assert found.dropped == {"sex not recognised": 1}


@pytest.mark.parametrize(
    ("cell", "separator", "thousands", "decimals"),
    [('"1,234"', ",", "point", "comma"), ("1.234", ";", "comma", "point"), ("1.234", ",", "comma", "point")],
)
def test_a_mark_that_could_be_either_is_asked_about(cell, separator, thousands, decimals):
    content = "sex|hours|earnings\nF|40|617\nM|40|".replace("|", separator) + cell
    with pytest.raises(Ambiguous, match=r"Line 3 has '1[.,]234' under 'earnings'") as question:
        read(content)
    assert question.value.option == "decimal"
    assert read(content, decimal=thousands).values["earnings_ratio"] == pytest.approx(0.5)
    assert read(content, decimal=decimals).values["earnings_ratio"] == pytest.approx(500)


def test_a_workbooks_numbers_are_never_in_doubt():
    assert read(workbook(Data=[HEADER, ["F", 40, 617], ["M", 40, 1.234]])).values["earnings_ratio"] == pytest.approx(
        500
    )


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1.234.567,5", 1234567.5), ("12,34,567", 1234567), ("1'200.50", 1200.5), ("−3", -3), ("(3)", -3), (",5", 0.5),
     ("1,5E+03", 1500), ("22 %", 0.22), ("1 200 €", 1200), ('="40"', 40), ("４０", 40)],
)  # fmt: skip
def test_numbers(cell, value):
    assert read_number(tidy(cell)).value == pytest.approx(value)


@pytest.mark.parametrize("cell", ["01.02.2024", "1,2,3", "40-45", "37:30", "1e999", "40 5", "1_000", "--1", "€"])
def test_not_numbers(cell):
    assert read_number(tidy(cell)) is None


def test_unknown_headers_are_shown_and_can_be_given_roles():
    content = "Анкета\n" + text([["Пол", "Часы", "Доход", "Город"], *PEOPLE], delimiter=";")
    table = read_table(content.encode("cp1251", errors="replace"), "survey", encoding="cp1251")
    assert (table.headers, table.guessed_roles()) == (("Пол", "Часы", "Доход", "Город"), {})
    with pytest.raises(Ambiguous, match="No column was found for sex") as question:
        moments_from(table)
    assert (question.value.option, question.value.role) == ("column", "sex")
    roles = {"sex": "пол", "hours": "Часы", "earnings": "Доход"}
    assert moments_from(table, roles).values == pytest.approx(EXPECTED)


@pytest.mark.parametrize("rival", ["monthly earnings", "earnings"])
def test_two_likely_columns_are_asked_about(rival):
    content = text([[*HEADER[:3], rival], *PEOPLE])
    with pytest.raises(Ambiguous, match="Several columns could be earnings"):
        read(content)
    assert read(content, {"earnings": "earnings"}).values == pytest.approx(EXPECTED)


def test_weights_count_like_repeated_rows_and_can_be_turned_off():
    content = text([[*HEADER[:3], "weight"], *([*row[:3], w] for row, w in zip(PEOPLE, [3, 1, 1, 2], strict=True))])
    repeated = text([HEADER, *PEOPLE, PEOPLE[0], PEOPLE[0], PEOPLE[3]])
    assert read(content).values == pytest.approx(read(repeated).values)
    assert read(content, {"weight": ""}).values == pytest.approx(EXPECTED)


def test_top_jobs_are_the_best_paid_fifth():
    rows = [["F", 40, 90, "judge"], *[["M", 40, 50, "Clerk"]] * 3, ["F", 40, 50, "clerk"], *[["M", 40, 9, "cook"]] * 5]
    # Two of ten workers: the judge, and one of four clerks of whom a quarter are women.
    assert read(text([[*HEADER[:3], "occupation"], *rows])).values["top_job_share"] == pytest.approx(1.25 / 2)


@pytest.mark.parametrize(
    "header",
    [
        COUPLES[0],
        ["hours_f", "hours_m", "earnings_f", "earnings_m", "educ_f", "educ_m"],
        ["hours", "hushrs", "earns", "husearns", "educ", "huseduc"],
        ["Wife's hours", "Husband's hours", "WifePay", "HusbandPay", "Schooling (woman)", "Schooling (man)"],
    ],
)
def test_couples(header):
    found = read(text([header, *COUPLES[1:], [""] * 5 + [12], ["Total", 120, 1200, 3000, 47, 50]]))
    assert found.values == pytest.approx(
        {
            "earnings_ratio": 600 / 1000,
            "hours_ratio": 40 / 30,
            "marriage_sorting": np.corrcoef([10, 12, 16, 9], [12, 11, 18, 9])[0, 1],
            "hours_correlation": np.corrcoef([20, 0, 40, 10], [40, 50, 30, 0])[0, 1],
        }
    )
    assert (found.layout, found.rows_used, found.rows_dropped) == ("couples", 4, 2)


def test_people_with_a_couples_identifier_read_like_couples():
    rows = [[sex, *row[side::2], f"c{i}"] for side, sex in enumerate("FM") for i, row in enumerate(COUPLES[1:])]
    people, couples = read(text([["sex", "hours", "earnings", "skill", "couple_id"], *rows])), read(text(COUPLES))
    assert people.values == pytest.approx(couples.values)
    assert people.standard_errors == pytest.approx(couples.standard_errors)  # spouses are resampled together


@pytest.mark.parametrize(
    "content",
    [
        "moment,value\nearnings_ratio,0.6\nhours_ratio,1.232\n",
        "earnings_ratio,0.6\nhours_ratio,1.232",
        "Our figures, 2024\n\nStatistic;Estimate\nEarnings ratio;60,0%\nHOURS RATIO;1,232\nSource: our survey\n",
        "what,Norway\nearnings_ratio,0.6\nhours_ratio,1.232\nsingle_share,NA",
        "country,earnings_ratio,hours_ratio\nNorway,0.6,1.232\n",
        workbook(Data=[["moment", "data"], ["earnings_ratio", 0.6], ["hours_ratio", 1.232]]),
    ],
    ids=["plain", "no header", "typed", "other headers", "across", "xlsx"],
)
def test_tables_of_moments(content):
    found = read(content)
    assert found.values == pytest.approx({"earnings_ratio": 0.6, "hours_ratio": 1.232})
    assert (found.layout, found.standard_errors) == ("moments", {})


def test_standard_errors_of_moments_may_be_in_brackets():
    found = read("moment,value,Std. error\nearnings_ratio,0.6,(0.01)\nhours_ratio,1.2,0.02\n")
    assert found.standard_errors == {"earnings_ratio": 0.01, "hours_ratio": 0.02}


def test_the_example_is_the_cps_and_says_so(shared_data):
    survey = moments_from(read_table(shared_data("cps91_couples.csv").read_bytes(), "cps"))
    example = moments_from(example_table())
    assert example.values == {"earnings_ratio": 0.5958, "hours_ratio": 1.2321, "marriage_sorting": 0.5999}
    assert example.values == {name: round(survey.values[name], 4) for name in example.values}
    assert example.standard_errors == {name: round(survey.standard_errors[name], 3) for name in example.values}
    assert (survey.rows_used, survey.rows_dropped) == (5634, 0)
    assert "Current Population Survey" in example.notes[0]


REFUSED = {
    "is empty": b"",
    "no rows under its header": text([HEADER]),
    "has no table": "just some words\n",
    "both women and men": text([HEADER, *PEOPLE[:2]]),
    "No woman has positive hours": text([HEADER, ["F", 0, 0], *PEOPLE[2:]]),
    "line 3: 4 cells under 3 headers": "sex,hours,earnings\nF,40,900\nM,40,1,234\n",
    "line 3: a double quote is not closed": 'sex,hours,earnings,town\nF,40,9,a\nM,40,9,"b\nM,40,9,c\nF,40,9,d\n',
    "too large": text([HEADER, *PEOPLE, ["M", 40, "1e200"]]),
    "Did you mean 'earnings_ratio'": "moment,value\nearning_ratio,0.6\n",
    "given twice": "moment,value\nhours_ratio,1.2\nhours_ratio,1.3\n",
    "not a usable number: 'high'": "moment,value\nhours_ratio,high\n",
    "standard error of hours_ratio is negative": "moment,value,se\nhours_ratio,1.2,-0.1\n",
    "exactly one row": "earnings_ratio,hours_ratio\n0.6,1.2\n0.7,1.1\n",
    "old or password-protected": b"\xd0\xcf\x11\xe0" + bytes(100),
    "damaged or not an xlsx": workbook(Data=[HEADER])[:900],
    "neither text nor": bytes(range(128)) * 20,
    "more rows than the limit": b"sex,hours,earnings\n" + b"F,1,1\n" * MAX_ROWS,
    "longer than the limit": text() + "," * 300_000,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_their_cause(cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause])


@pytest.mark.parametrize(
    ("roles", "cause"),
    [
        ({"hour": "hours"}, "Did you mean 'hours'"),
        ({"hours": "nope"}, "Unknown column 'nope'"),
        ({"hours": "hours", "earnings": "hours"}, "cannot be both"),
        ({"sex": "sex", "wife_hours": "hours"}, "do not go together"),
    ],
)
def test_bad_roles(roles, cause):
    with pytest.raises(InputError, match=cause):
        read(text(), roles)


def test_limits_are_checked_before_any_row_is_parsed(monkeypatch):
    book = workbook(Data=[HEADER, *PEOPLE])
    assert read_table(b"sex,hours,earnings\n" + b"F,1,1\n" * 1_000_000, "x").layout == "people"
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_table(bytes(MAX_BYTES + 1), "x")
    with pytest.raises(InputError, match="more rows than the limit"):
        read_table(rezipped(book, b'"A1:D5"', b'"A1:D2000000"'), "x")
    monkeypatch.setattr(workbooks, "MAX_UNZIPPED_BYTES", len(book))
    with pytest.raises(InputError, match="unzips to more"):
        read_table(book, "x")


def test_a_sheet_can_be_chosen():
    book = workbook(Old=[HEADER, *PEOPLE[1:]], New=[HEADER, *PEOPLE])
    assert read_table(book, "x").notes == ("Read the sheet 'Old', of 'Old', 'New'.",)
    assert moments_from(read_table(book, "x", sheet="New")).values == pytest.approx(EXPECTED)
    with pytest.raises(InputError, match="Unknown sheet"):
        read_table(book, "x", sheet="Other")


@settings(max_examples=300)
@given(
    st.sampled_from([text(), text(COUPLES), "moment,value,se\nearnings_ratio,0.6,0.01\nhours_ratio,1.2,0.02\n"]),
    st.lists(st.tuples(st.integers(0, 200), st.integers(0, 9), st.text(',;"\n\t .-0e9F\0é(', max_size=5)), max_size=4),
)
@pytest.mark.filterwarnings("error")
def test_a_damaged_file_gives_finite_moments_or_a_refusal(content, edits):
    for start, length, inserted in edits:
        content = content[:start] + inserted + content[start + length :]
    try:
        found = read(content)
    except InputError:
        return
    assert np.isfinite([*found.values.values(), *found.standard_errors.values()]).all()
