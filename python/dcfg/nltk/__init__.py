"""Drop-in replacements for NLTK's parsers. They take NLTK's grammars and give NLTK's trees."""

from ._parsers import ChartParser, FeatureChartParser, ViterbiParser

__all__ = ["ChartParser", "FeatureChartParser", "ViterbiParser"]
