import openpyxl
import pytest


@pytest.fixture
def saved(tmp_path):
    """Save text in an encoding, or bytes as they are."""

    def save(content, encoding="utf-8", name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    """Save rows as the only sheet, or several sheets by name. `formats` go by cell address."""

    def save(rows=None, formats=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, content in (sheets or {"Data": rows}).items():
            sheet = book.create_sheet(title)
            for row in content:
                sheet.append(row)
            for address, code in (formats or {}).items():
                sheet[address].number_format = code
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return save
