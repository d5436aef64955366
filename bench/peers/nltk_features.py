"""Times one pass of NLTK's feature chart parser. The output is that of src/measure.rs."""

import inspect
import re
import sys
import time
from pathlib import Path

from nltk.grammar import FeatureGrammar
from nltk.parse import ChartParser, FeatureChartParser


def main(source: str, sentences: str) -> None:
    grammar = FeatureGrammar.fromstring(Path(source).read_text(encoding="latin-1"))
    # Newer releases give up on a sentence after a few seconds, unless told not to.
    has_limit = "max_time" in inspect.signature(ChartParser).parameters
    parser = FeatureChartParser(grammar, **({"max_time": None} if has_limit else {}))
    seconds = 0.0
    for sentence in Path(sentences).read_text(encoding="utf-8").splitlines():
        start = time.process_time()
        chart = parser.chart_parse(sentence.split())
        seconds += time.process_time() - start
        print("answer", sum(1 for _ in chart.parses(grammar.start())))
    print("parse", seconds)
    print("peak", re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


if __name__ == "__main__":
    main(*sys.argv[1:])
