from io import BytesIO

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer
from pypdf import PdfReader, PdfWriter
from reportlab.pdfgen.canvas import Canvas

from reports.signing import SigningError, sign, verify
from reports.signing.appending.syntax import entries_of
from tests.reports.pdf.reading import poppler, text_of


def test_values_are_cut_where_they_end():
    written = rb"""<</A(a (nested) \) >> string)/B[1 0 R[<41>](])]% a comment >>
    /C<</D<4142>>>/E 12 0 R/F -1.5/G/Name#20x /H true>>"""
    assert entries_of(written) == {
        b"/A": rb"(a (nested) \) >> string)",
        b"/B": b"[1 0 R[<41>](])]",
        b"/C": b"<</D<4142>>>",
        b"/E": b"12 0 R",
        b"/F": b"-1.5",
        b"/G": b"/Name#20x",
        b"/H": b"true",
    }


def with_a_link_and_a_form():
    canvas = Canvas(BytesIO())
    canvas.drawString(72, 700, "Kept")
    canvas.linkURL("https://lab.example/", (0, 0, 9, 9))
    canvas.acroForm.checkbox(name="Agreed")
    return canvas.getpdfdata()


def compressed(pdf):
    copy_into_new_writer(PdfFileReader(BytesIO(pdf)), {"stream_xrefs": True}).write(output := BytesIO())
    return output.getvalue()


def by_another_writer(pdf, **encryption):
    writer = PdfWriter(clone_from=BytesIO(pdf))
    if encryption:
        writer.encrypt(**encryption)
    return writer.write(BytesIO())[1].getvalue()


@pytest.mark.parametrize("saved", [bytes, bytes.rstrip, compressed, by_another_writer])
def test_a_pdf_from_elsewhere_keeps_what_it_had(key, saved):
    signed = sign(saved(with_a_link_and_a_form()), key, reason="Issued")

    assert verify(signed, [key.certificate_der])
    assert "Total document signed" in poppler("pdfsig", signed, "-nocert")
    reader = PdfReader(BytesIO(signed), strict=True)
    assert (sorted(reader.get_fields()), len(reader.pages[0].annotations)) == (["Agreed", "Laboratory"], 3)
    assert "Kept" in text_of(signed)


def test_a_reason_stays_text(unsigned, key):
    reason = "检测 ) >> /ByteRange [0 1 2 3] /ETSI.CAdES.detached \\ %RFEX-Seal"
    signed = sign(unsigned, key, reason=reason)
    assert verify(signed, [key.certificate_der])
    assert PdfFileReader(BytesIO(signed)).embedded_signatures[0].sig_object["/Reason"] == reason


def test_what_cannot_be_signed_is_refused(unsigned, signed, key):
    with pytest.raises(SigningError, match="already signed"):
        sign(signed, key, reason="Issued")
    for unreadable in (unsigned[:-200], by_another_writer(unsigned, user_password="secret")):
        with pytest.raises(SigningError, match="not a readable PDF"):
            sign(unreadable, key, reason="Issued")
