"""Scripts that Typst's own fonts lack."""

import io
import shutil
import subprocess

import pytest
import typst
from pypdf import PdfReader

from calculator.exchange.report import model
from calculator.exchange.report.pdf import write_pdf


def pages_of(block, letters=False):
    content = write_pdf(model.Report("", "", [block], letters=letters))
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def labelled(name):
    label = f'<text y="20" font-family="Libertinus Serif">{name}</text>'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="99" height="30">{label}</svg>'
    return model.drawing(svg, "Plan")


@pytest.fixture
def no_system_fonts(monkeypatch):
    real = typst.compile

    def compile_bare(sources, **options):
        return real(sources, **{**options, "ignore_system_fonts": True})

    monkeypatch.setattr(typst, "compile", compile_bare)


@pytest.mark.parametrize("make", [model.paragraph, labelled])
@pytest.mark.parametrize(("name", "font"), [("王府", "Noto Sans CJK"), ("ไทย", "Noto Sans for that script")])
def test_a_missing_font_is_named(no_system_fonts, make, name, font):
    assert f"Install {font}" in pages_of(make(name))[0]


def test_the_warning_is_not_on_a_letter(no_system_fonts):
    warning, letter = pages_of(model.paragraph("Dear 王"), letters=True)
    assert "Install" in warning
    assert "Install" not in letter


def test_macrons_need_no_font(no_system_fonts):
    assert "Install" not in pages_of(model.paragraph("Ōtāhuhu"))[0]


@pytest.mark.parametrize(("language", "name"), [("zh-cn", "王府"), ("ka", "თბილისი")])
def test_a_script_is_printed_if_a_font_has_it(language, name):
    lister = shutil.which("fc-list")
    if not lister or not subprocess.check_output([lister, f":lang={language}"]):
        pytest.skip("No font for this script is installed.")
    [page] = pages_of(model.paragraph(name))
    assert name in page
    assert "Install" not in page
