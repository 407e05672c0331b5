import re

import pytest
from solving import run_lab, solved_statuses, statuses

from relkit import course, i18n
from relkit.teacher import catalogues, lesson
from relkit.teacher.mismatch import mismatch


@pytest.mark.parametrize(
    ("english", "translated"),
    [
        ("Use `p` for {name}: $p^2$, $q$.", "$q$ і $p^2$: `p` для {name}."),
        (r"$$A = \frac{T}{T + T_r}$$", r"$$K_{\text{г}} = \frac{T_0}{T_0 + T_\text{в}}$$"),
        (
            r"$A_i$, $5 \text{ h}$, $\mu U$",
            r"$K_{\text{г}i}$, $5 \text{ год}$, $\mu_{\text{в}} K_{\text{п}}$",
        ),
    ],
)
def test_the_fields_own_symbols_are_no_mismatch(english, translated):
    assert mismatch(english, translated) == ""


@pytest.mark.parametrize(
    ("english", "translated", "kind"),
    [
        ("$1 - q^2$", "$1 + q^2$", "formula"),
        ("$p$ and $p$", "$p$", "formula"),
        ("$p$", "$p$ і $q$", "formula"),
        ("$p_i$", r"$p_{\text{і}}$", "formula"),
        ("Row {row}", "Рядок {рядок}", "placeholders"),
        ("{x:.2f}", "{x}", "placeholders"),
        ("`rate`", "`інтенсивність`", "code"),
        ("## Data", "Дані", "headings"),
        ("[a](01.ipynb)", "[а](02.ipynb)", "links"),
    ],
)
def test_a_mismatch_is_named(english, translated, kind):
    assert kind in mismatch(english, translated)


def test_missing_outdated_and_unused_translations_are_found(tmp_path, monkeypatch):
    monkeypatch.setattr(i18n, "PACKAGE", tmp_path)
    old = catalogues.Domain(tmp_path, {"The rate is {x} an hour.": "a.py"})
    catalogues.update(old, "uk")
    assert "not translated" in next(catalogues.problems(old, "uk"))

    path = i18n.catalogue_path(tmp_path, "uk")
    head, _, tail = path.read_text("utf-8").rpartition('msgstr ""')
    path.write_text(f'{head}msgstr "Інтенсивність: {{x}}."{tail}', "utf-8")
    assert list(catalogues.problems(old, "uk")) == []

    new = catalogues.Domain(tmp_path, {"The rate is {x} a year.": "a.py"})
    assert [p.split(": ")[1] for p in catalogues.problems(new, "uk")] == [
        "not translated",
        "no longer used",
    ]
    catalogues.update(new, "uk")
    assert [p.split(": ")[1] for p in catalogues.problems(new, "uk")] == ["outdated"]


@pytest.mark.parametrize("lang", catalogues.TRANSLATED)
@pytest.mark.parametrize("name", course.names(with_intro=True))
def test_every_lab_works_in_every_language(name, lang):
    spec = course.load(name)
    sheet = run_lab(spec, "27", lang=lang, views=True)
    assert statuses(sheet) == solved_statuses(spec)
    assert set(statuses(run_lab(spec, "27", solved=False, lang=lang)).values()) == {"unanswered"}
    assert all(re.search("[а-я]", verdict.heading) for verdict in sheet.verdicts.values())
    for cell in lesson.render(spec, "27", lang).cells:
        if cell.cell_type == "markdown":
            prose = re.sub(r"\$\$.*?\$\$|\$.*?\$|`.*?`", "", cell.source, flags=re.DOTALL)
            assert not re.search(r"\b(the|of|and)\b", prose), cell.source
