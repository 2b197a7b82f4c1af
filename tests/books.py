"""A made-up classic with a commentary, of any length, for tests that need a job to last."""

import random

# Common characters that no formula uses, so that the only glosses are the planted ones.
_CHARACTERS = (
    "天地玄黃宇宙洪荒日月盈昃辰宿列張寒來暑往秋收冬藏閏成歲律呂調陽騰致雨露結霜"
    "金生麗水玉出崑岡劍號巨闕珠夜光果珍李柰菜重芥薑海鹹河淡鱗潛羽翔龍師火帝鳥官皇"
)


def made_up_book(passages, remarks=1, seed=1):
    """The classic and its commentary, which glosses two words of every passage and adds `remarks` sentences."""
    chance = random.Random(seed)

    def words(count):
        return "".join(chance.sample(_CHARACTERS, count))

    classic, commentary = [], []
    for _ in range(passages):
        first, second = words(7), words(7)
        classic.append(f"{first}，{second}。")
        notes = f"{first[2]}，{words(1)}也。{second[4]}，猶{words(1)}也。"
        notes += "".join(f"{words(9)}，{words(8)}矣。" for _ in range(remarks))
        commentary.append(f"{first}，{second}。（{notes}）")
    return "\n\n".join(classic) + "\n", "\n\n".join(commentary) + "\n"
