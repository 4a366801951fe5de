"""What every Roadwright algorithm shares: its place in the toolbox, errors, and parameters."""

from __future__ import annotations

from enum import IntEnum
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QIcon

from ..core.errors import Cancelled, RoadwrightError
from ..core.language import tr
from .run import Run

RESOURCES = Path(__file__).parent.parent / "resources"
LINES = QgsProcessing.SourceType.TypeVectorLine


def icon(name: str) -> QIcon:
    """One of the plugin's icons."""
    return QIcon(str(RESOURCES / "icons" / f"{name}.svg"))


class Group(IntEnum):
    """The toolbox sorts by name, so each is shown with its number, in the order of use."""

    TRACE = 1
    FIND = 2
    UPDATE = 3
    CHECK = 4


class RoadAlgorithm(QgsProcessingAlgorithm):
    """Subclasses declare their parameters and implement `execute`."""

    ID: ClassVar[str]
    GROUP: ClassVar[Group]

    def name(self) -> str:
        """The id."""
        return self.ID

    def groupId(self) -> str:
        """The id of its group."""
        return self.GROUP.name.lower()

    def group(self) -> str:
        """The name of its group in the toolbox."""
        names = (tr("Trace"), tr("Find roads"), tr("Update"), tr("Check"))
        return f"{self.GROUP.value}. {names[self.GROUP - 1]}"

    def execute(self, run: Run) -> dict[str, Any]:
        """Do the work, and return the results by name."""
        raise NotImplementedError

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        """Run `execute`, leaving no file behind unless it succeeds."""
        run = Run(self, parameters, context, feedback or QgsProcessingFeedback())
        results = {}
        try:
            results = self.execute(run)
        except Cancelled:
            return {}
        except RoadwrightError as error:
            message = str(error)
        else:
            return results
        finally:
            if not results:
                run.discard_output()
        raise QgsProcessingException(message)

    def createInstance(self) -> RoadAlgorithm:
        """A fresh copy, for one run."""
        return type(self)()

    def icon(self) -> QIcon:
        """Its icon in the toolbox."""
        return icon(self.ID)

    def add(self, parameter: QgsProcessingParameterDefinition, *, advanced: bool = False) -> None:
        """Declare a parameter."""
        if advanced:
            parameter.setFlags(
                parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced
            )
        self.addParameter(parameter)

    def add_lines(self, name: str, label: str, *, optional: bool = False) -> None:
        """Declare a line layer."""
        self.add(QgsProcessingParameterFeatureSource(name, label, [LINES], optional=optional))

    def add_raster(self, name: str, label: str, *, optional: bool = False) -> None:
        """Declare a raster layer."""
        self.add(QgsProcessingParameterRasterLayer(name, label, optional=optional))

    def add_rasters(self, name: str, label: str, *, optional: bool = False) -> None:
        """Declare a list of raster layers."""
        kind = QgsProcessing.SourceType.TypeRaster
        self.add(QgsProcessingParameterMultipleLayers(name, label, kind, optional=optional))

    def add_choice(
        self, name: str, label: str, options: list[str], *, advanced: bool = False
    ) -> None:
        """Declare a choice, the first by default. Users' scripts rely on the order."""
        self.add(QgsProcessingParameterEnum(name, label, options, False, 0), advanced=advanced)

    def add_number(
        self,
        name: str,
        label: str,
        default: float,
        limits: tuple[float, float],
        *,
        advanced: bool = True,
        decimals: int = 2,
    ) -> None:
        """Declare a number, which is whole if its default is."""
        kinds = QgsProcessingParameterNumber.Type
        kind = kinds.Integer if isinstance(default, int) else kinds.Double
        parameter = QgsProcessingParameterNumber(name, label, kind, default, False, *limits)
        parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
        self.add(parameter, advanced=advanced)

    def add_sink(
        self, name: str, label: str, *, optional: bool = False, by_default: bool = True
    ) -> None:
        """Declare an output line layer."""
        self.add(
            QgsProcessingParameterFeatureSink(
                name, label, LINES, optional=optional, createByDefault=by_default
            )
        )

    def add_switch(self, name: str, label: str, default: bool, *, advanced: bool = False) -> None:
        """Declare a yes or no."""
        self.add(QgsProcessingParameterBoolean(name, label, default), advanced=advanced)

    def add_metres(
        self,
        name: str,
        label: str,
        default: float,
        *,
        least: float = 0.01,
        most: float = 10_000,
        advanced: bool = False,
    ) -> None:
        """Declare a distance on the ground, which is in metres whatever the layers' units."""
        parameter = QgsProcessingParameterDistance(
            name, label, default, minValue=least, maxValue=most
        )
        parameter.setDefaultUnit(QgsUnitTypes.DistanceUnit.DistanceMeters)
        parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
        self.add(parameter, advanced=advanced)
