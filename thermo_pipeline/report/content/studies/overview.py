"""Every study's section, and its lines on page one."""

from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType

from thermo_pipeline.report.content.studies import balance, boiler, screening, tube_bank
from thermo_pipeline.report.document import Block, Bullets, Heading, Paragraph, Section
from thermo_pipeline.report.language import later, speaking, tr
from thermo_pipeline.report.units import Units
from thermo_pipeline.report.words import counted, short
from thermo_pipeline.results.studies import Studies, Study

_MOST_IN_FULL, _MOST_IN_BRIEF = 4, 3


def _each(studies: Studies) -> list[tuple[str, ModuleType, Study]]:
    """Each study with its title, and the module that has its `figures`, `finding` and `blocks`."""
    kinds = (
        ("Energy balance", balance, [studies.balance]),
        ("Boiler balance", boiler, [studies.boiler]),
        ("Tube temperatures", screening, studies.superheaters),
        ("Tube-bank model", tube_bank, [studies.tube_bank]),
    )
    return [
        (f"{kind}: {short(one.name, 60)}", module, one) for kind, module, some in kinds for one in some if one
    ]


def sections(studies: Studies, units: Units) -> list[Section]:
    """A section for each study, in English and rounded by its ranges. In another language it says so."""
    remark, units = _in_english(), replace(units, uniform=False)
    with speaking("en"):
        return [
            Section(
                title,
                [
                    *remark,
                    module.figures(study, units),
                    Paragraph(module.finding(study, units)),
                    *module.blocks(study, units),
                ],
            )
            for title, module, study in _each(studies)
        ]


def _in_english() -> list[Block]:
    english = later("The studies of the plant are in English, with decimal points.")
    return [Paragraph(tr(english), small=True)] if tr(english) != english else []


def findings(studies: Studies, units: Units) -> list[str]:
    """Each study's name, and what it found."""
    return [f"{short(study.name, 40)}: {module.finding(study, units)}" for _, module, study in _each(studies)]


def page_one(studies: Studies, units: Units, in_full: bool) -> list[Block]:
    """Key figures for each study if there is room, and otherwise a line."""
    remark = _in_english()
    with speaking("en"):
        return [*_in_brief(studies, replace(units, uniform=False), in_full), *remark]


def _in_brief(studies: Studies, units: Units, in_full: bool) -> Iterator[Block]:
    found = _each(studies)
    shown = found[: _MOST_IN_FULL if in_full else _MOST_IN_BRIEF]
    lines = []
    for title, module, study in shown:
        text = module.finding(study, units)
        if study.cautions:
            text += f" See {counted(len(study.cautions), 'caution')} in its section."
        if in_full:
            yield from (Heading(title), module.figures(study, units), Paragraph(text))
        else:
            lines.append(f"{short(study.name, 40)}: {text}")
    if rest := len(found) - len(shown):
        lines.append(f"The report has {counted(rest, 'further section')} on the plant.")
    if lines:
        yield Bullets(lines) if lines[1:] else Paragraph(lines[0])
