"""The Processing provider."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .assess_accuracy import AssessAccuracy
from .base import icon
from .conflate import Conflate
from .connect_gaps import ConnectGaps
from .drape_network import DrapeNetwork
from .extract_roads import ExtractRoads
from .infer_roads import InferRoads
from .refine_network import RefineNetwork
from .road_image import RoadImage
from .trace_roads import TraceRoads
from .trace_roads_3d import TraceRoads3d
from .update_network import UpdateNetwork
from .verify_network import VerifyNetwork

ALGORITHMS = (
    TraceRoads,
    TraceRoads3d,
    InferRoads,
    RoadImage,
    ExtractRoads,
    ConnectGaps,
    Conflate,
    RefineNetwork,
    DrapeNetwork,
    UpdateNetwork,
    VerifyNetwork,
    AssessAccuracy,
)


class RoadwrightProvider(QgsProcessingProvider):
    """Lists the algorithms in the toolbox."""

    def id(self) -> str:
        """The prefix of every algorithm's id."""
        return "roadwright"

    def name(self) -> str:
        """The name in the toolbox."""
        return "Roadwright"

    def icon(self) -> QIcon:
        """The icon in the toolbox."""
        return icon("trace_roads")

    def loadAlgorithms(self) -> None:
        """Register every algorithm."""
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
