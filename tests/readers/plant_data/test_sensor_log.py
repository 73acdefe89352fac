"""No line of readings is lost without a word, and dates are read in eight languages."""

import random
from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.readers.exported import xlsx
from tests.readers.test_front_door import mutated
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.readers.plant_data.sensor_log import read_sensor_log
from thermo_pipeline.readers.plant_data.sheets import read_grid
from thermo_pipeline.readers.plant_data.times import is_stamp, read_stamps

HEAD = "Time;T1;T2;T3;T4"
LINES = [f"2026-03-02 {hour:02}:00;{400 + hour};411;422;433" for hour in range(8)]
LISTED = [
    "Tag;Time;Value",
    *(f"T{tag};2026-03-02 0{hour}:00;40{tag}" for hour in range(3) for tag in range(3)),
]
PLACES = {"start": 1, "middle": 4, "end": 99}


def read(lines, encoding="utf-8"):
    return read_sensor_log("\n".join(lines).encode(encoding, "replace"))


def inserted(line, place, lines=(HEAD, *LINES)):
    return [*lines[: PLACES[place]], line, *lines[PLACES[place] :]]


def moments(times):
    return [times.zero + timedelta(hours=hours) for hours in times.hours]


# As the Unicode CLDR and Windows abbreviate them, and in full as they stand in a date.
@pytest.mark.parametrize(
    ("months", "code_page"),
    [
        ("Jan Feb Mar Apr May Jun Jul Aug Sept Oct Nov Dec", "cp1252"),
        ("Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez", "cp1252"),
        ("Jän. Feb. Mrz Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez.", "cp850"),
        ("ene feb mar abr may jun jul ago sept oct nov dic", "cp1252"),
        ("janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.", "cp1252"),
        ("JANVIER FEVRIER MARS AVRIL MAI JUIN JUILLET AOUT SEPTEMBRE OCTOBRE NOVEMBRE DÉCEMBRE", "ascii"),
        ("jan. fev. março abr. mai. jun. jul. ago. set. out. nov. dez.", "cp1252"),
        ("sty lut mar kwi maj cze lip sie wrz paź lis gru", "cp1250"),
        (
            "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
            "cp1250",
        ),
        ("gen feb mar apr mag giu lug ago set ott nov dic", "cp1252"),
        ("jan. feb. mrt. apr. mei jun. jul. aug. sep. okt. nov. dec.", "cp1252"),
    ],
    ids=range(11),
)
@pytest.mark.parametrize("form", ["05-{}-26 06:00", "5. {} 2026 06:00", "{} 5, 2026 6:00"])
def test_month_names(months, code_page, form):
    lines = [HEAD, *(f"{form.format(month)};1;2;3;4" for month in months.split())]
    for encoding in ("utf-8", code_page):
        assert moments(read(lines, encoding).times) == [datetime(2026, month, 5, 6) for month in range(1, 13)]


@pytest.mark.parametrize(
    "text",
    [
        "Tuesday, March 3rd, 2026 at 2:30 PM",
        "Tue 03/03/2026 14:30",
        "Di., 3. März 2026 um 14:30 Uhr",
        "martes, 3 de marzo de 2026, 2:30 p. m.",
        "mar. 3 mars 2026 à 14h30",
        "terça-feira, 3 de março de 2026 às 14:30",
        "wtorek, 3 marca 2026 r. 14:30",
        "martedì 3 marzo 2026 alle ore 14.30",
        "di 3 mrt. 2026 om 14:30",
        "03MAR26:14:30:00",
        "03.Mrz.2026 - 14:30",
    ],
)
def test_dates_in_words(text):
    assert moments(read_stamps([text], [1], "day_first")) == [datetime(2026, 3, 3, 14, 30)]


@pytest.mark.parametrize(
    "text", ["Max 02.03.2026 14:00", "Exported 2026-03-02", "TI-01-A", "10LBA10", "431.20"]
)
def test_what_is_no_time(text):
    assert not is_stamp(text)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "label",
    ["02-maaliskuuta-26 09:00", "02-Jui-26 09:00", "2 марта 2026", "2026年3月2日 9:00", "########", "x 9:00"],
)
def test_readings_under_a_time_that_cannot_be_read_are_refused(place, label):
    with pytest.raises(ThermoError, match=f"line {min(PLACES[place], 9) + 1}: "):
        read(inserted(f"{label};500;501;502;503", place))


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    ("line", "lines"),
    [
        ("Manual;500;501;502;503", (HEAD, *LINES)),
        (";500;501;502;503", (HEAD, *LINES)),
        ("later;;;502", (HEAD, *LINES)),
        ("46083.4;500;501;502;503", (HEAD, *LINES)),
        (";2026-03-02 09:00;500;501;502", (HEAD, *LINES)),
        ("2026-03-02 09:00,500,501,502,503", (HEAD, *LINES)),
        ("T1;yesterday;500", LISTED),
        ("T1;;500", LISTED),
        ("n/a;500;501;502", ("Time (min);T1;T2;T3", *(f"{n};400;401;402" for n in range(8)))),
    ],
    ids=range(9),
)
def test_any_other_line_of_numbers_is_refused_or_named(place, line, lines):
    content = inserted(line, place, lines)
    try:
        (told,) = read(content).left_out.lines
    except ThermoError as error:
        told = str(error)
    assert told.startswith(f"line {content.index(line) + 1}")


@pytest.mark.parametrize("place", PLACES)
def test_statistics_are_named_and_repeated_headings_are_not(place):
    log = read(inserted("Mittelwert;500;501;502;503", place))
    assert (len(log.times.hours), log.left_out.lines, len(log.left_out.summaries)) == (8, [], 1)
    assert not any(vars(read(["Interval;60", *inserted(HEAD, place)]).left_out).values())


@pytest.mark.parametrize("first", [";500", ";500;Bad;Bad;Bad", ";500;;;"])
def test_first_lines_with_few_readings_are_read(first):
    log = read([HEAD, f"2026-03-01 23:00{first}", *LINES])
    assert (log.channels[0].name, log.channels[0].values[0], len(log.times.hours)) == ("T1", 500, 9)


def test_a_date_may_head_the_times():
    log = read(["02.03.2026;T1;T2;T3;T4", *(line[11:] for line in LINES)])
    assert ([each.name for each in log.channels], len(log.times.hours)) == (["T1", "T2", "T3", "T4"], 8)


def test_a_stray_quote_does_not_swallow_lines():
    with pytest.raises(ThermoError, match="stray quotation mark"):
        read([HEAD, *LINES[:5], LINES[5].replace("433", '"433'), *LINES[6:]])


def test_a_tag_is_one_whatever_its_capitals_and_two_values_at_one_time_are_told():
    log = read([*LISTED, "t1;2026-03-02 02:00;500"])
    assert (len(log.channels), log.channels[1].values[-1], log.left_out.superseded) == (3, 500, ["line 9"])


def test_another_sheet_of_numbers_is_told():
    sheet = [line.split(";") for line in (HEAD, *LINES)]
    book = xlsx(March=sheet, April=[sheet[0], *(["?", *row[1:]] for row in sheet[1:])], Notes=[["Unit", 2]])
    assert read_sensor_log(book).left_out.sheets == ["April"]
    assert not read_sensor_log(book, sheet="march").left_out.sheets


@pytest.mark.parametrize("cell", ["1 020", "1'020", "1\xa0020", "1.020", "1,020", "1 020,0"])
def test_thousands(cell):
    assert read([HEAD, *LINES, f"2026-03-02 09:00;{cell};411;422;433"]).channels[0].values[-1] == 1020


SOUND = {
    "columns": "\n".join([HEAD, *LINES]).encode(),
    "words": "\n".join([HEAD, *LINES]).replace("2026-03-02", "2. März 2026").encode("cp1252"),
    "listed": "\n".join(LISTED).encode(),
    "elapsed": "\n".join(["Time (s),A,B,C,C quality", *(f"{n},1,2,3,192" for n in range(9))]).encode(),
    "workbook": xlsx(a=[line.split(";") for line in (HEAD, *LINES)]),
    "grid": b"1,2,3\n4,5,6\n7,8,9\n",
}


@pytest.mark.parametrize("name", SOUND)
def test_a_damaged_file_is_read_or_refused(name):
    chance, content, refused = random.Random(name), SOUND[name], 0
    for turn in range(300):
        damaged = bytearray(mutated(content, chance) if turn % 3 == 0 else content)
        for _ in range(turn % 3 * 2):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.choice([0, 1, 9])] = chance.choice(b'\n;,"9 a:-e').to_bytes()
        try:
            cut = bytes(damaged[: chance.randrange(len(damaged))] if turn % 5 == 0 else damaged)
            assert np.isfinite(read_grid(cut) if name == "grid" else read_sensor_log(cut).times.hours).all()
        except ThermoError:
            refused += 1
    assert 0 < refused < 300
