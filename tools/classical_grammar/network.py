"""The ranking network in PyTorch, and its export to the arrays that zhushu.grammar.classical.ranking reads."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from zhushu.grammar.classical.lexicon import word_classes
from zhushu.grammar.classical.ranking import EVIDENCE, FARTHEST, GUIDES, MATCH_FEATURES

EMBEDDING, STATE, PAIR = 128, 192, 128  # larger sizes rank a little better, and cost parsing time and file size
DROPOUT = 0.2


class Network(nn.Module):
    def __init__(self, listed: Tensor, tags: int) -> None:
        """`listed` is [character, feature]: what the dictionary says of each character."""
        super().__init__()
        self.listed = listed
        self.own = nn.Embedding(len(listed), EMBEDDING)
        self.shared = nn.Linear(listed.shape[1], EMBEDDING)
        self.guide = nn.Embedding(len(GUIDES), EMBEDDING, padding_idx=0)
        self.match = nn.Linear(MATCH_FEATURES, EMBEDDING, bias=False)
        self.lstm = nn.LSTM(EMBEDDING, STATE, 2, batch_first=True, bidirectional=True, dropout=DROPOUT)
        self.classes = nn.Linear(2 * STATE, len(word_classes()) + 1)
        self.tags = nn.Linear(2 * STATE, tags)  # a second task, which only helps training
        self.roles = nn.Linear(2 * STATE, 4 * PAIR)
        self.distance = nn.Embedding(2 * FARTHEST + 1, PAIR)
        self.evidence = nn.Linear(PAIR, len(EVIDENCE))
        self.dropout = nn.Dropout(DROPOUT)
        nn.init.normal_(self.own.weight, std=0.05)
        nn.init.normal_(self.shared.weight, std=0.25)
        nn.init.normal_(self.distance.weight, std=0.2)

    def forward(self, characters: Tensor, known: Tensor, matches: Tensor, guides: Tensor) -> tuple[Tensor, ...]:
        """Where `known` is 0 a character shows only its dictionary entry, as a rare one does."""
        hidden = self.own(characters) * known[..., None] + self.shared(self.listed[characters])
        hidden = self.dropout(hidden + self.match(matches) + self.guide(guides))
        hidden = self.dropout(self.lstm(hidden)[0])
        dependent, head, asks, offers = self.roles(hidden).chunk(4, dim=2)
        places = torch.arange(characters.shape[1])
        distance = self.distance((places[None] - places[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST)
        pairs = dependent[:, :, None] + head[:, None] + asks[:, :, None] * offers[:, None] + distance.to(head.dtype)
        return self.classes(hidden), self.tags(hidden), self.evidence(pairs.relu())

    @torch.no_grad()
    def export(self, characters: str, path: Path) -> None:
        large = {"embedding": self.own.weight + self.shared(self.listed), "roles": self.roles.weight.T}
        small = {"guide": self.guide.weight, "match": self.match.weight.T, "distance": self.distance.weight}
        small |= {"classes": self.classes.weight.T, "evidence": self.evidence.weight.T}
        small |= {f"{name}.bias": getattr(self, name).bias for name in ("classes", "roles", "evidence")}
        for layer in range(2):
            both = {
                part: torch.stack([getattr(self.lstm, f"{part}_l{layer}{way}") for way in ("", "_reverse")])
                for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
            }
            large |= {f"lstm{layer}.input": both["weight_ih"].mT, f"lstm{layer}.state": both["weight_hh"].mT}
            small[f"lstm{layer}.bias"] = (both["bias_ih"] + both["bias_hh"])[:, None]
        arrays = {name: weights.half().numpy() for name, weights in small.items()}
        for name, weights in large.items():
            scale = weights.abs().amax(dim=-1, keepdim=True) / 127
            arrays[name] = (weights / scale).round().to(torch.int8).contiguous().numpy()
            arrays[f"{name}.scale"] = scale.numpy()
        np.savez_compressed(path, characters=np.array([ord(c) for c in characters], np.int32), **arrays)
