"""Estimators for salmon abundance. They need numpy, scipy and pandas, and no database."""

from estimation.errors import EstimationError as EstimationError
from estimation.petersen import PetersenEstimate as PetersenEstimate
from estimation.petersen import petersen as petersen
from estimation.radio_correction import RadioGroup as RadioGroup
from estimation.results import Caution as Caution
from estimation.results import Estimate as Estimate
from estimation.results import HypothesisTest as HypothesisTest
from estimation.results import Interval as Interval
from estimation.results import Stratum as Stratum
from estimation.version import __version__ as __version__
