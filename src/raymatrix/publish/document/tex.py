"""The document as LaTeX."""

import re

from raymatrix.publish.document.content import Content
from raymatrix.publish.document.source import Token, Writer, plain, tokens
from raymatrix.publish.escape import for_pdflatex, tex_text
from raymatrix.publish.templates import render

_LINE, _GAP = 92, 2  # in characters
_MOST_ROWS_UNBROKEN = 20


def _width(cell: Token) -> int:
    return len(re.sub(r"\\[a-z]+|[{}^]", "", plain(cell)))


def _breakable(text: str) -> str:
    """Escaped, with a place to break in every long word."""
    return "\\allowbreak{}".join(map(tex_text, re.split(r"(?<=[/_])(?=\S)|(?<=\S{24})(?=\S{4})", text)))


class _Tex(Writer):
    def text(self, token: Token, inside: str) -> str:
        return _breakable(token["raw"])

    def emphasis(self, token: Token, inside: str) -> str:
        return f"\\emph{{{inside}}}"

    def strong(self, token: Token, inside: str) -> str:
        return f"\\textbf{{{inside}}}"

    def codespan(self, token: Token, inside: str) -> str:
        return f"\\texttt{{{_breakable(token['raw']).replace('--', '-{}-')}}}"

    def inline_math(self, token: Token, inside: str) -> str:
        return f"${token['raw']}$"

    def block_math(self, token: Token, inside: str) -> str:
        return f"\\begin{{equation*}}\n{token['raw']}\n\\end{{equation*}}\n"

    def paragraph(self, token: Token, inside: str) -> str:
        return f"{inside}\n\n"

    def block_quote(self, token: Token, inside: str) -> str:
        return f"\\begin{{abstract}}\\noindent\n{inside}\\end{{abstract}}\n\\tableofcontents\n\n"

    def heading(self, token: Token, inside: str) -> str:
        command = "sub" * (token["attrs"]["level"] - 1) + "section"
        return f"\\{command}{{\\texorpdfstring{{{inside}}}{{{tex_text(plain(token))}}}}}\n\n"

    def image(self, token: Token, inside: str) -> str:
        picture = f"\\fitted{{figures/{token['attrs']['url']}.pdf}}"
        figure = f"\\begin{{figure}}[htbp]\n\\centering{picture}\\par\\describe{{{inside}}}\n\\end{{figure}}"
        return f"{figure}\\clearpage" if token["attrs"].get("title") == "page" else figure

    def list_item(self, token: Token, inside: str) -> str:
        return f"\\item{{}} {inside}\n"

    def block_code(self, token: Token, inside: str) -> str:
        if "caption" not in token:
            return f"\\begin{{verbatim}}\n{token['raw']}\\end{{verbatim}}\n\n"
        rows = self.content.rows(token["raw"].strip())
        return render("coefficients.tex", caption=self.write(token["caption"]), rows=rows)

    def table_cell(self, token: Token, inside: str) -> str:
        return f"{inside} & "

    def table_row(self, token: Token, inside: str) -> str:
        return f"\\relax {inside.removesuffix(' & ')} \\\\\n"

    def table_head(self, token: Token, inside: str) -> str:
        return f"\\toprule\n{self.table_row(token, inside)}\\midrule\n"

    table_body = Writer.block_text

    def table(self, token: Token, inside: str) -> str:
        """Columns with no alignment wrap, and share what the others leave. Only a long table breaks across pages."""
        head, body = token["children"]
        aligns = [cell["attrs"]["align"] for cell in head["children"]]
        columns = zip(*(row["children"] for row in (head, *body["children"])), strict=True)
        widths = [max(map(_width, cells)) + _GAP for cells in columns]
        spare = _LINE - sum(width for width, align in zip(widths, aligns, strict=True) if align)
        share = spare / max(aligns.count(None), 1)
        preamble = "".join(
            align[0] if align else f"P{{{min(share, 1.5 * width) / _LINE:.3f}}}"
            for width, align in zip(widths, aligns, strict=True)
        )
        top, rows, caption = self.write([head]), self.write([body]), self.write(token["caption"])
        if len(body["children"]) <= _MOST_ROWS_UNBROKEN and len(rows) < 200 * _MOST_ROWS_UNBROKEN:
            return f"\\begin{{grid}}{{{caption}}}{{{preamble}}}\n{top}{rows}\\end{{grid}}\n\n"
        return f"\\begin{{longgrid}}{{{caption}}}{{{preamble}}}\n{top}\\endhead\n{rows}\\end{{longgrid}}\n\n"

    def list(self, token: Token, inside: str) -> str:
        name = "references" if token["attrs"]["ordered"] else "itemize"
        return f"\\begin{{{name}}}\n{inside}\\end{{{name}}}\n\n"


def as_tex(content: Content) -> str:
    body = _Tex(content).write(tokens(content)).replace("\n\n\\begin{equation*}", "\n\\begin{equation*}")
    return for_pdflatex(render("document.tex", imprint=content.edition.imprint, body=body, text=tex_text))
