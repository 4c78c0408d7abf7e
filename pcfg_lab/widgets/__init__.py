"""Controls round the pictures of `pcfg_lab.display`."""

from ..display.markup import set_size
from .chart import chart_stepper
from .cnf import cnf_stepper
from .em import em_explorer
from .sliders import probability_sliders

__all__ = ["chart_stepper", "cnf_stepper", "em_explorer", "probability_sliders", "set_size"]
