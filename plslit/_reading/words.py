"""The words by which people name labels, axes and totals."""

import re

from plslit._reading.cells import folded

_SPECIMEN = (
    "sample|specimen|probe|proben|muestra|amostra|campione|[ée]chantillon"
    "|monster|prov|prøve|object|item|file|spectrum|样品|样本|試料|образец"
)
_NAME = "id|name|label|code|identifier|nom|nombre|nome|编号|名称"
_COUNT = "no|nr|num|number|n°|nº|#"
_STRONG = re.compile(
    f"(({_SPECIMEN})s?)?({_NAME}|{_COUNT})?s?|({_NAME})(de)?({_SPECIMEN})"
)
_AXIS = re.compile(
    r"wave|wellen|longueur|longitud de|comprimento|lambda|λ|shift|axis|波"
    r"|(?<![a-z])(nm|cm|wl|wn|wvl|ppm|m/z|μm|channels?|pixels?|bands?)(?![a-z])"
)
_TOTAL = re.compile(
    r"((grand|sub|column|overall)[ -]?)?(totals?|totale|sum|summe|somme|suma"
    r"|gesamt|mean|average|avg|mittelwert|moyenne|promedio|média|合计|平均值?)"
    r"( values?| spectrum)?( ?\(.*\))?[.:]?"
)
_STATISTIC = re.compile(
    r"(min|max|minimum|maximum|median|count|range|variance|sd|rsd|cv|std"
    r"|st(d|andard)?\.? ?dev(iation)?)[.:]?"
)
_CATEGORY = re.compile(
    r"true|false|yes|no|cal(ibration)?|val(idation)?|train(ing)?|test(ing)?"
    r"|\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}([ t].*)?|\d\d?:\d\d.*"
)


def names_samples(name: str) -> bool:
    """Tell whether a header can only mean labels, as "Sample ID" does."""
    letters = re.sub(r"[^\w#°]|_", "", folded(name))
    return bool(letters and _STRONG.fullmatch(letters))


def hints_at_samples(name: str) -> bool:
    """Tell whether a header might mean labels, as "lab_id" does."""
    spaced = folded(re.sub("(?<=[a-z])(?=[A-Z])", " ", name))
    return any(map(names_samples, re.split(r"[\W_]+", spaced)))


def names_row_numbers(name: str) -> bool:
    """Tell whether a header is one that programs give to their index."""
    pattern = r"|x|\.\.\.1|unnamed: 0|index|row.?(names?)?|obs|column ?1|#"
    return bool(re.fullmatch(pattern, folded(name)))


def names_axis(name: str) -> bool:
    return bool(_AXIS.search(folded(name)))


def names_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(folded(cell)))


def names_statistic(cell: str) -> bool:
    return bool(_STATISTIC.fullmatch(folded(cell)))


def is_category(cell: str) -> bool:
    """Tell whether a cell is a flag, the name of a set, or a date."""
    return bool(_CATEGORY.fullmatch(cell.casefold()))
