"""Run a derivation's operations on proplets. Relations are read off the values that the operations copy."""

from collections import defaultdict
from dataclasses import dataclass, field

from zhushu.grammar.classical.derivation import Application
from zhushu.grammar.classical.lexicon import WordClass, lexicon
from zhushu.grammar.classical.lookup import Candidate
from zhushu.grammar.classical.model import Proplet, Relation, RelationType, Step, Word
from zhushu.grammar.classical.rules import PLACEHOLDER, Operation, Rule

Value = int | str  # the number of a word, or a constant
RELATION_OF: dict[str, RelationType] = {"subject": "subject", "object": "object", "mdr": "modifier"}
ORDER = ("cat", "sem", "mdd", "arg", "mdr", "fnc", "nc", "ic")
MOST_SHOWN = 40  # values of one attribute in a step, which would otherwise make the steps grow with the square


@dataclass(slots=True)
class _Draft:
    word: Candidate
    word_class: WordClass
    values: defaultdict[str, list[Value]] = field(default_factory=lambda: defaultdict(list))
    copied: bool = False
    absorbed_by: int | None = None
    last_conjunct: int | None = None


class Workspace:
    """The proplets of one sentence, as the applications that it is given leave them."""

    def __init__(self, words: list[Candidate], applications: list[Application]) -> None:
        classes = {nw.at: nw.word_class for _, _, nw in applications if nw}
        self._drafts = [_Draft(word, classes[at]) for at, word in enumerate(words)]
        self._promised: dict[int, int] = {}  # a conjunction, and the predicate to which it promised a conjunct
        self._read = -1
        self.relations: list[Relation] = []
        self._look_up(applications)
        self.steps = [self._run(application) for application in applications]
        for draft in self._drafts:
            self._close(draft)

    def _look_up(self, applications: list[Application]) -> None:
        """Give each word the entry that its path chose, with the valencies that it fills or the lexicon demands."""
        used: defaultdict[int, set[str]] = defaultdict(set)
        for rule, ss, nw in applications:
            for operation in rule.operations:
                if node := ss if operation.target == "ss" else nw:
                    used[node.at].add(operation.attribute)
        for at, draft in enumerate(self._drafts):
            is_verb = draft.word_class.core == "verb"
            uses = used[at]
            if is_verb or not uses & {"mdd", "fnc"}:
                uses.add("s'")
            if is_verb and draft.word.folded in lexicon().transitive and not uses & {"object", "mdd"}:
                uses.add("p'")
            cat = [value for value in draft.word_class.cat if value in uses or not value.endswith("'")]
            draft.values["cat"] += cat
            draft.values["sem"] += ["+nr"] * ("p'" in cat or "d'" in cat) + list(draft.word_class.sem)

    def _run(self, application: Application) -> Step:
        rule, ss, nw = application
        places = {side: node.at for side, node in (("ss", ss), ("nw", nw)) if node}
        if ss:
            initial = self._drafts[ss.at].values["ic"]
            places["first"] = int(initial[0]) if initial else ss.at
            places["last"] = self._drafts[places["first"]].last_conjunct or places["first"]
        self._read = max(self._read, places.get("nw", 0))
        for operation in rule.operations:
            self._operate(operation, places, rule)
        if rule.move == "end":
            for draft in self._drafts[places["ss"] : self._read + 1]:
                self._close(draft)
        changed = sorted({places[operation.target] for operation in rule.operations})
        word = self._drafts[self._read].word
        return Step(
            "" if nw is None or {"pause", "quotation"} & set(rule.evidence) else word.text,
            word.span[1],
            rule.name,
            tuple(operation.text for operation in rule.operations),
            tuple(self._proplet(self._drafts[at], MOST_SHOWN) for at in changed if self._drafts[at].copied),
        )

    def _operate(self, operation: Operation, places: dict[str, int], rule: Rule) -> None:
        at = places[operation.target]
        target = self._drafts[at]
        if operation.kind == "copy":
            target.copied = True
        elif operation.kind == "cancel" and operation.attribute:
            target.values["cat"] = [value for value in target.values["cat"] if value != operation.attribute]
        elif operation.kind == "cancel":
            target.copied = False
            target.absorbed_by = places["nw" if operation.target == "ss" else "ss"]
            if at in self._promised:
                # The promise is settled. If a conjunct has come, the rule that joins it writes the value.
                promised = self._drafts[self._promised.pop(at)].values
                promised["nc"] = [value for value in promised["nc"] if value != PLACEHOLDER]
        elif operation.value == PLACEHOLDER:
            if not target.values[operation.attribute]:
                target.values[operation.attribute].append(PLACEHOLDER)
            if operation.attribute == "nc":
                self._promised[places["nw"]] = at
        else:
            self._copy_value(operation, places, rule)

    def _copy_value(self, operation: Operation, places: dict[str, int], rule: Rule) -> None:
        at = places[operation.target]
        value: Value = operation.value
        if operation.source:
            source = places[operation.source]
            value = source if operation.value == "core" else self._drafts[source].values[operation.value][0]
        values = self._drafts[at].values[operation.attribute]
        if operation.kind == "ecopy" or values == [PLACEHOLDER]:
            values.clear()
        values.append(value)
        if isinstance(value, int):
            spans = self._drafts[at].word.span, self._drafts[value].word.span
            if operation.attribute == "ic":
                self._drafts[value].last_conjunct = at
                self.relations.append(Relation("coordination", spans[1], spans[0], rule.name, rule.clausal))
            elif kind := RELATION_OF.get(operation.attribute):
                self.relations.append(Relation(kind, *spans, rule.name, rule.clausal))

    @staticmethod
    def _close(draft: _Draft) -> None:
        """Cancel the valencies that nothing filled, and mark each missing argument."""
        for valency, attribute in (("s'", "subject"), ("p'", "object")):
            if valency in draft.values["cat"]:
                draft.values["cat"].remove(valency)
                draft.values[attribute] = draft.values[attribute] or [PLACEHOLDER]

    def _proplet(self, draft: _Draft, most: int | None = None) -> Proplet:
        subject, objects = draft.values["subject"][:most], draft.values["object"][:most]
        values = {**draft.values, "arg": (subject or [PLACEHOLDER] * bool(objects)) + objects}
        attributes = tuple(
            (name, tuple(self._drafts[v].word.text if isinstance(v, int) else v for v in values[name][:most]))
            for name in ORDER
            if values.get(name)
        )
        return Proplet(draft.word_class.core, draft.word.text, draft.word.span, attributes)

    def proplets(self) -> tuple[Proplet, ...]:
        return tuple(self._proplet(draft) for draft in self._drafts if draft.absorbed_by is None)

    def words(self) -> tuple[Word, ...]:
        hosts = [None if d.absorbed_by is None else self._drafts[d.absorbed_by].word.span for d in self._drafts]
        return tuple(
            Word(d.word.text, d.word.span, d.word_class.name, host) for d, host in zip(self._drafts, hosts, strict=True)
        )
