"""Prediction methods. Each is one module behind the interface in `base.py`."""

from calculator.assessment.document.model import Document
from calculator.assessment.methods.base import Method
from calculator.assessment.methods.bs5228 import Bs5228
from calculator.assessment.methods.fta import Fta
from calculator.assessment.methods.hong_kong import HongKong
from calculator.assessment.methods.nzs6803 import Nzs6803

__all__ = ["METHODS", "USUAL_METHOD", "Method"]

METHODS: dict[str, Method] = {method.key: method for method in (Nzs6803(), Bs5228(), Fta(), HongKong())}
USUAL_METHOD = METHODS[Document.model_fields["method"].default]
