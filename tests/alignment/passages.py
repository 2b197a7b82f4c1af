"""Passages typed and punctuated for these tests. They are no citable edition."""

from zhushu.alignment.aligner import align
from zhushu.annotation.notes import find_notes
from zhushu.text.characters import HAN
from zhushu.text.division import divide
from zhushu.text.reading import read_text

LUNYU = """學而第一

子曰：「學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？人不知而不慍，不亦君子乎？」
有子曰：「其為人也孝弟，而好犯上者，鮮矣。君子務本，本立而道生。」
子曰：「巧言令色，鮮矣仁！」
曾子曰：「吾日三省吾身：為人謀而不忠乎？與朋友交而不信乎？傳不習乎？」

為政第二

子曰：「為政以德，譬如北辰，居其所而眾星共之。」
子曰：「溫故而知新，可以為師矣。」
子曰：「君子不器。」

陽貨第三

子曰：「道聽而塗說，德之棄也。」
子曰：「巧言令色，鮮矣仁！」
子曰：「惡紫之奪朱也，惡鄭聲之亂雅樂也，惡利口之覆邦家者。」
"""

MAOSHI = """周南第一

《關雎》，后妃之德也，所以風天下而正夫婦也。
關關雎鳩，在河之洲。窈窕淑女，君子好逑。
參差荇菜，左右流之。窈窕淑女，寤寐求之。
"""

# Each chapter of a commentary that has no marks, as pairs of a quotation and its note.
CHAPTERS = [
    [
        ("子曰：“学而时习之，不亦说乎？", "说、悦同。学之为言效也。习，鸟数飞也。"),
        ("有朋自远方来，不亦乐乎？", "乐，音洛。朋，同类也。"),
        ("人不知而不愠，不亦君子乎？”", "愠，含怒意。君子，成德之名。\n"),
        ("有子曰：“其为人也孝弟，而好犯上者，鲜矣。", "善事父母为孝。鲜，少也。"),
        ("君子务本，本立而道生。”", "务，专力也。本，犹根也。\n"),
        ("子曰：“巧言令色，鲜矣仁！”", "巧，好。令，善也。\n"),
        ("曾子曰：“吾日三省吾身：为人谋而不忠乎？与朋友交而不信乎？传不习乎？”", "尽己之谓忠。\n"),
    ],
    [
        ("子曰：“为政以德，譬如北辰，居其所而众星共之。”", "政之为言正也。共，向也。\n"),
        ("子曰：“温故而知新，可以为师矣。”", "温，寻绎也。\n"),
        ("子曰：“君子不器。”", "器者，各适其用。\n"),
    ],
    [
        ("子曰：“道听而涂说，德之弃也。”", "虽闻善言，不为己有。\n"),
        ("子曰：“巧言令色，鲜矣仁！”", "重出。\n"),
        ("子曰：“恶紫之夺朱也，恶郑声之乱雅乐也，恶利口之覆邦家者。”", "朱，正色。紫，间色。\n"),
    ],
]


def written(*chapters):
    return "".join(quotation + note for chapter in chapters for quotation, note in chapter)


def words(text):
    return "".join(HAN.findall(text))


def aligned(commentary, classic=LUNYU):
    classic, document = divide(read_text(classic)), read_text(commentary)
    return classic, document, align(classic, document)


def quoted(commentary, classic=LUNYU):
    """Each quotation's characters, and the number of its passage."""
    classic, document, quotations = aligned(commentary, classic)
    return [
        (words(document.text[found.start : found.end]), passage.number)
        for found in quotations
        for passage in classic.passages
        if passage.start <= found.classic_start < passage.end
    ]


def noted(commentary, classic=LUNYU):
    """Each note's layer and text, and the characters of the classic that it is about."""
    classic, document, quotations = aligned(commentary, classic)
    return [
        (
            note.layer,
            document.text[note.start : note.end],
            None if note.classic_start is None else words(classic.text[note.classic_start : note.classic_end]),
        )
        for note in find_notes(classic, document, quotations)
    ]
