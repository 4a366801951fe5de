"""What every Roadwright algorithm shares: errors, progress, parameters and safe output."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRenderer,
    QgsFeatureSink,
    QgsFields,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsRasterLayer,
    QgsUnitTypes,
    QgsVectorFileWriter,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QIcon

from ..core.errors import Cancelled, RoadwrightError
from ..core.progress import Progress

RESOURCES = Path(__file__).parent.parent / "resources"
ICON = str(RESOURCES / "icons" / "trace.svg")
LINES = QgsProcessing.SourceType.TypeVectorLine


class Styler(QgsProcessingLayerPostProcessorInterface):
    """Gives an output its renderer when QGIS loads it."""

    # QGIS takes the C++ half of the object only; the Python half has to be kept alive here.
    _waiting: ClassVar[list[Styler]] = []

    def __init__(self, renderer: QgsFeatureRenderer) -> None:
        super().__init__()
        self._renderer = renderer
        self._waiting.append(self)

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        """Apply the renderer."""
        layer.setRenderer(self._renderer.clone())
        layer.triggerRepaint()
        self._waiting.remove(self)


@dataclass
class Run:
    """One execution of an algorithm: its parameters, its log, and the files that it has begun."""

    algorithm: QgsProcessingAlgorithm
    parameters: dict[str, Any]
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    written: list[Path] = field(default_factory=list)

    @property
    def progress(self) -> Progress:
        """Progress and cancellation, for `core`."""
        feedback = self.feedback
        return Progress(feedback.isCanceled, lambda share: feedback.setProgress(100 * share))

    def is_given(self, name: str) -> bool:
        """Whether an optional parameter has a value."""
        return self.parameters.get(name) not in (None, "", NULL, [])

    def number(self, name: str) -> float:
        """A numeric parameter."""
        return self.algorithm.parameterAsDouble(self.parameters, name, self.context)

    def switch(self, name: str) -> bool:
        """A yes or no parameter."""
        return self.algorithm.parameterAsBoolean(self.parameters, name, self.context)

    def choice(self, name: str) -> int:
        """The number of the option that was chosen."""
        return self.algorithm.parameterAsEnum(self.parameters, name, self.context)

    def text(self, name: str) -> str:
        """A text, field or path parameter; empty if it has no value."""
        return self.algorithm.parameterAsString(self.parameters, name, self.context)

    def source(self, name: str) -> QgsProcessingFeatureSource:
        """A layer parameter."""
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise RoadwrightError(self.algorithm.invalidSourceError(self.parameters, name))
        return source

    def raster(self, name: str) -> QgsRasterLayer:
        """A raster layer parameter."""
        layer = self.algorithm.parameterAsRasterLayer(self.parameters, name, self.context)
        if layer is None:
            raise RoadwrightError(self.algorithm.invalidRasterError(self.parameters, name))
        return layer

    def rasters(self, name: str) -> list[QgsRasterLayer]:
        """A parameter that lists raster layers, all of which must open."""
        given = self.parameters.get(name)
        layers = self.algorithm.parameterAsLayerList(self.parameters, name, self.context)
        layers = [layer for layer in layers if isinstance(layer, QgsRasterLayer)]
        if len(layers) < (len(given) if isinstance(given, list) else self.is_given(name)):
            raise RoadwrightError(self.algorithm.invalidRasterError(self.parameters, name))
        return layers

    def write_layer(
        self,
        name: str,
        layout: tuple[QgsFields, QgsWkbTypes.Type, QgsCoordinateReferenceSystem],
        features: Iterable[QgsFeature],
        renderer: QgsFeatureRenderer,
        *,
        keep_keys: bool = False,
    ) -> dict[str, str]:
        """Write an output layer if it is wanted, and return its entry for the results."""
        flags = [] if keep_keys else [QgsFeatureSink.SinkFlag.RegeneratePrimaryKey]
        sink, destination = self.algorithm.parameterAsSink(
            self.parameters,
            name,
            self.context,
            *layout,
            *flags,
        )
        if sink is None:
            return {}
        self.written.append(Path(destination))
        try:
            for feature in features:
                if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                    raise RoadwrightError(f"{destination} could not be written: {sink.lastError()}")
        finally:
            del sink  # Closes the file now, even if a traceback keeps this frame.
        if self.context.willLoadLayerOnCompletion(destination):
            self.context.layerToLoadOnCompletionDetails(destination).setPostProcessor(
                Styler(renderer)
            )
        return {name: destination}

    def write_text(self, name: str, text: str) -> dict[str, str]:
        """Write an output file, and return its entry for the results."""
        path = Path(self.algorithm.parameterAsFileOutput(self.parameters, name, self.context))
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("w", encoding="utf-8") as file:
                self.written.append(path)
                file.write(text)
        except OSError as error:
            raise RoadwrightError(
                f"{path} could not be written: {error.strerror}. Choose another place."
            ) from error
        return {name: str(path)}

    def discard_output(self) -> None:
        """Remove the files that this run has begun."""
        for path in self.written:
            if path.suffix.lower() == ".shp":
                QgsVectorFileWriter.deleteShapeFile(str(path))
            elif path.is_file():
                path.unlink()


class RoadAlgorithm(QgsProcessingAlgorithm):
    """Subclasses declare their parameters and implement `execute`."""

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
        run, results = Run(self, parameters, context, feedback or QgsProcessingFeedback()), {}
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
        """The plugin's icon."""
        return QIcon(ICON)

    def tr(self, text: str) -> str:
        """Translate."""
        return QCoreApplication.translate(type(self).__name__, text)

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
