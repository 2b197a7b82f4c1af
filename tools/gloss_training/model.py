"""The network in PyTorch, its loss, and its export to the arrays that zhushu.annotation.network reads."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, pad

from zhushu.annotation.headwords import LONGEST
from zhushu.annotation.network import AFTER, BEFORE, OUTPUTS, PARTS, POINTER
from zhushu.annotation.signs import SIGN_VALUES, SIGNS

EMBEDDING, CONVOLUTIONS, STATE = 96, 3, 128  # larger is a little more accurate, and slower by the square
DROPOUT = 0.2
GLOSSES, RECALLS = 5.0, 0.3  # weights beside that of the breaks; recalling hidden characters only helps training


class Batch(NamedTuple):
    """Rows of skeletons. -1 stands where nothing is to be learnt."""

    characters: Tensor
    signs: Tensor
    hidden: Tensor  # the true character, where `characters` hides it
    breaks: Tensor  # 0 none, 1 a pause, 2 a stop, 3 either
    sizes: Tensor  # of the headword that starts at a character, or 0
    optional: Tensor
    statements: Tensor  # a line for each gloss: its row, head, size, start and end


class Model(nn.Module):
    def __init__(self, characters: int) -> None:
        super().__init__()
        self.characters = nn.Embedding(characters, EMBEDDING)
        self.signs = nn.Embedding(SIGNS * SIGN_VALUES, EMBEDDING)
        self.convolutions = nn.ModuleList(nn.Linear(3 * EMBEDDING, EMBEDDING) for _ in range(CONVOLUTIONS))
        self.lstm = nn.LSTM(EMBEDDING, STATE, batch_first=True, bidirectional=True)
        self.output = nn.Linear(2 * STATE, OUTPUTS)
        self.recall = nn.Linear(2 * STATE, EMBEDDING)
        self.distances = nn.Parameter(0.2 * torch.randn(BEFORE + AFTER, POINTER))
        self.pointers = nn.Parameter(0.2 * torch.randn(2, POINTER))
        nn.init.normal_(self.characters.weight, std=0.15)
        nn.init.normal_(self.signs.weight, std=0.08)

    def forward(self, characters: Tensor, signs: Tensor) -> Tensor:
        signs = self.signs(signs + SIGN_VALUES * torch.arange(SIGNS)).sum(dim=2)
        with torch.autocast("cpu", torch.bfloat16):
            states = self._dropped(self.characters(characters) + signs).bfloat16()
            for convolution in self.convolutions:
                padded = pad(states, (0, 0, 1, 1))
                states = states + convolution(torch.cat((padded[:, :-2], states, padded[:, 2:]), 2)).relu()
            return self._dropped(self.lstm(self._dropped(states))[0])

    def _dropped(self, states: Tensor) -> Tensor:
        """Dropout, from random bytes since they are drawn many times faster than PyTorch's own."""
        if not self.training:
            return states
        draws = torch.empty(states.numel() // 8, dtype=torch.int64).random_(-(2**63), None).view(torch.uint8)
        return states * (draws.view(states.shape) >= 256 * DROPOUT) / (1 - DROPOUT)

    def loss(self, batch: Batch) -> Tensor:
        states = self(batch.characters, batch.signs)
        with torch.autocast("cpu", torch.bfloat16):
            outputs = self.output(states).float()
            recalled = (self.recall(states[batch.hidden >= 0]) @ self.characters.weight.T).float()
        breaks, opens, closes, *pointing = (outputs[..., part] for part in PARTS)
        breaks = breaks.log_softmax(2)
        breaks = torch.cat((breaks, breaks[..., 1:].logsumexp(2, keepdim=True)), 2)
        total = -(breaks.gather(2, batch.breaks.clamp(0)[..., None])[..., 0] * (batch.breaks >= 0)).sum()
        sizes = pad(opens + pad(closes[:, 1:, 0], (0, LONGEST)).unfold(1, LONGEST, 1), (1, 0)).log_softmax(2)
        right = sizes.gather(2, batch.sizes.clamp(0)[..., None])[..., 0]
        right = torch.where(batch.optional, torch.logaddexp(right, sizes[..., 0]), right)
        total -= GLOSSES * (right * (batch.sizes >= 0)).sum()
        if len(batch.statements):
            total += self._pointing_loss(batch.statements, *pointing)
        return total + RECALLS * cross_entropy(recalled, batch.hidden[batch.hidden >= 0], reduction="sum")

    def _pointing_loss(
        self, statements: Tensor, to_start: Tensor, to_end: Tensor, at_start: Tensor, at_end: Tensor
    ) -> Tensor:
        row, head, size, start, end = statements.T
        total = torch.zeros(())
        for asks, offers, places, distances, pointer, right in (
            (
                to_start,
                at_start,
                head[:, None] - torch.arange(BEFORE),
                self.distances[:BEFORE],
                self.pointers[0],
                head - start,
            ),
            (
                to_end,
                at_end,
                (head + size)[:, None] + torch.arange(AFTER),
                self.distances[BEFORE:],
                self.pointers[1],
                end - head - size,
            ),
        ):
            inside = places.clamp(0, offers.shape[1] - 1)
            scores = (asks[row, head][:, None] + offers[row[:, None], inside] + distances).relu() @ pointer
            total = total + cross_entropy(scores.masked_fill(inside != places, -1e4), right, reduction="sum")
        return total

    @torch.no_grad()
    def export(self, alphabet: str, path: Path) -> None:
        large = {"characters": self.characters.weight, "output": self.output.weight.T}
        small = {"signs": self.signs.weight, "bias": self.output.bias}
        small |= {"distances": self.distances, "pointers": self.pointers}
        large["kernels"] = torch.stack([each.weight.T for each in self.convolutions])
        small["kernel_biases"] = torch.stack([each.bias for each in self.convolutions])
        both = {
            part: torch.stack([getattr(self.lstm, f"{part}_l0{way}") for way in ("", "_reverse")])
            for part in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
        }
        large |= {"lstm.input": both["weight_ih"].mT, "lstm.state": both["weight_hh"].mT}
        small["lstm.bias"] = both["bias_ih"] + both["bias_hh"]
        arrays = {name: weights.half().numpy() for name, weights in small.items()}
        for name, weights in large.items():
            scale = weights.abs().amax(dim=-1, keepdim=True) / 63
            arrays[name] = (weights / scale).round().to(torch.int8).contiguous().numpy()
            arrays[f"{name}.scale"] = scale.numpy()
        np.savez_compressed(path, alphabet=np.array([*map(ord, alphabet)], np.int32), **arrays)
