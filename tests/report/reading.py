"""Reading the outputs back, as their users' programs would."""

import io
from html.parser import HTMLParser

import docx
import openpyxl
import pandas as pd
import pypdf

from thermo_pipeline.report.outputs import FILES, render

HOSTILE = ("=1+1", "<script>alert(1)</script>", "#panic()", "$a_{", '"]*_`@x \\', "{{ 7*7 }} &amp; </svg>")


def everything(result):
    return render(result, FILES)


def plain(text):
    return " ".join(text.split())


def pdf_pages(files):
    return [plain(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(files["report.pdf"])).pages]


def html_text(files, name="report.html"):
    class Reader(HTMLParser):
        def handle_data(self, data):
            if self.lasttag not in ("script", "style"):
                pieces.append(data)

    pieces = []
    Reader().feed(files[name].decode())
    return plain(" ".join(pieces))


def word(files):
    return docx.Document(io.BytesIO(files["report.docx"]))


def word_text(files):
    return plain(" ".join(each.text for each in word(files).element.xpath("//w:p")))


def client_texts(files):
    """The whole of the web page, the PDF and the Word file."""
    return html_text(files), " ".join(pdf_pages(files)), word_text(files)


def workbook(files):
    return openpyxl.load_workbook(io.BytesIO(files["report.xlsx"]))


def sheet(files, name):
    return pd.read_excel(io.BytesIO(files["report.xlsx"]), name)


def table(files, name):
    return pd.read_csv(io.BytesIO(files[name]))
