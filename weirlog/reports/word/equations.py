"""LaTeX as equations that Word can edit (OMML), by way of MathML.

The converters on PyPI set a hat as a limit above its letter, drop spaces, and let a sum swallow the rest
of the line.
"""

from collections.abc import Sequence
from itertools import takewhile
from xml.etree.ElementTree import Element, fromstring
from xml.sax.saxutils import escape, quoteattr

from latex2mathml.converter import convert

_ACCENTS = {"^": "\u0302", "¯": "\u0305", "―": "\u0305", "~": "\u0303", "˙": "\u0307"}
_LARGE_OPERATORS = ("∑", "∏", "∫")
_ENDS_A_TERM = ("=", "+", "−", ",", "≈", "~", "∼", "<", ">", "≤", "≥")
# Each MathML element's counterpart, and the names of its parts in MathML's order.
_STRUCTURES = {
    "mfrac": ("f", "num", "den"),
    "msub": ("sSub", "e", "sub"),
    "msup": ("sSup", "e", "sup"),
    "msubsup": ("sSubSup", "e", "sub", "sup"),
    "munder": ("limLow", "e", "lim"),
    "mover": ("limUpp", "e", "lim"),
}
_LIMITS = {
    **dict.fromkeys(("msub", "munder"), ("sub",)),
    **dict.fromkeys(("msubsup", "munderover"), ("sub", "sup")),
}


def equation(latex: str) -> str:
    root = fromstring(convert(latex, display="block"))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return f"<m:oMathPara><m:oMath>{_row(list(root))}</m:oMath></m:oMathPara>"


def _tag(name: str, content: str) -> str:
    return f"<m:{name}>{content}</m:{name}>"


def _setting(name: str, value: str) -> str:
    return f"<m:{name} m:val={quoteattr(value)}/>"


def _row(elements: Sequence[Element]) -> str:
    """A sum takes what follows it, to the end of the term."""
    rest, parts = _with_brackets_paired(elements), []
    while rest:
        element = rest.pop(0)
        if element.tag in _LIMITS and element[0].text in _LARGE_OPERATORS:
            term = list(takewhile(lambda each: each.text not in _ENDS_A_TERM, rest))
            del rest[: len(term)]
            parts.append(_large_operator(element, term))
        else:
            parts.append(_converted(element))
    return "".join(parts)


def _with_brackets_paired(elements: Sequence[Element]) -> list[Element]:
    """In (a + b)^2, LaTeX raises the closing bracket alone. Word wants the whole group as the base."""
    paired: list[Element] = []
    openings = []
    for element in elements:
        bracket = element[0] if element.tag in ("msup", "msub", "msubsup") else element
        if element.text == "(":
            openings.append(len(paired))
        elif bracket.text == ")" and openings:
            start = openings.pop()
            bracket.tag, bracket.text = "mfenced", None
            bracket.extend(paired[start + 1 :])
            del paired[start:]
        paired.append(element)
    return paired


def _large_operator(element: Element, term: Sequence[Element]) -> str:
    limits = dict(zip(_LIMITS[element.tag], map(_converted, element[1:]), strict=True))
    settings = _setting("chr", element[0].text or "") + _setting("limLoc", "undOvr")
    settings += "" if "sup" in limits else _setting("supHide", "1")
    parts = (_tag(name, limits.get(name, "")) for name in ("sub", "sup"))
    return _tag("nary", _tag("naryPr", settings) + "".join(parts) + _tag("e", _row(term)))


def _fenced(opening: str, closing: str, inner: Sequence[Element]) -> str:
    return _tag(
        "d", _tag("dPr", _setting("begChr", opening) + _setting("endChr", closing)) + _tag("e", _row(inner))
    )


def _converted(element: Element) -> str:
    children, text = list(element), element.text or ""
    if element.tag == "mspace":
        return _word("\u2009" if element.get("width", "").startswith("0") else "\u2003")
    if element.tag in ("mi", "mn", "mo", "mtext"):
        is_word = element.tag == "mtext" or (len(text) > 1 and text.isalpha())
        return _word(text) if is_word else _text(text.replace("~", "∼"), "")
    if element.tag == "mover" and (accent := _ACCENTS.get(children[1].text or "")):
        return _tag("acc", _tag("accPr", _setting("chr", accent)) + _tag("e", _converted(children[0])))
    if element.tag in _STRUCTURES:
        name, *parts = _STRUCTURES[element.tag]
        return _tag(name, "".join(map(_tag, parts, map(_converted, children))))
    if element.tag == "mfenced":
        return _fenced("(", ")", children)
    if element.tag == "msqrt":
        return _tag("rad", _tag("radPr", _setting("degHide", "1")) + "<m:deg/>" + _tag("e", _row(children)))
    if children and all(child.get("mathvariant") == "normal" for child in children):
        return _word("".join(element.itertext()))
    if len(children) > 1 and children[0].get("fence") and children[-1].get("fence"):
        return _fenced(children[0].text or "", children[-1].text or "", children[1:-1])
    if element.tag not in ("mrow", "mstyle"):
        raise ValueError(f"The Word writer has no counterpart for MathML's {element.tag}.")
    return _row(children)


def _word(text: str) -> str:
    return _text(text, _tag("rPr", "<m:nor/>"))


def _text(text: str, properties: str) -> str:
    font = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
    return f'<m:r>{properties}{font}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
