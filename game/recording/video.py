"""Recording the picture and the sound to MP4."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.recording import FPS
from game.sound.effects import RATE, synthesise
from precompute.io.optional import require
from precompute.io.output import replacing

require("av")
import av  # noqa: E402

_SAMPLES_A_FRAME = RATE // FPS
_BT709 = 1  # FFmpeg's number for its matrix, its primaries and its transfer curve
_LIMITED_RANGE = 1


class VideoRecorder:
    """The video keeps its first `size` even if the window changes."""

    def __init__(self, container: Any, size: tuple[int, int]) -> None:
        self._container = container
        if "libx264" in av.codecs_available:
            self._video = container.add_stream("libx264", FPS, options={"preset": "veryfast", "crf": "20"})
        else:
            self._video = container.add_stream("mpeg4", FPS, bit_rate=12_000_000)
        self._video.width, self._video.height = (side + side % 2 for side in size)  # as 4:2:0 colour needs
        self._video.pix_fmt = "yuv420p"
        codec = self._video.codec_context  # untagged, players would guess the colours from the picture's size
        codec.colorspace = codec.color_primaries = codec.color_trc = _BT709
        codec.color_range = _LIMITED_RANGE
        self._audio = container.add_stream("aac", RATE, layout="mono")
        self._ringing = np.zeros(0, np.float32)
        self._seconds, self._frames = 0.0, 0

    def play(self, name: str, volume: float = 1.0, semitones: int = 0) -> None:
        wave = 0.7 * volume * synthesise(name, semitones)
        self._lengthen(len(wave))
        self._ringing[: len(wave)] += wave

    def add(self, pixels: NDArray[np.uint8], dt: float) -> None:
        """A picture (height, width, 3) that was shown for `dt` seconds; it is repeated or dropped to fit."""
        self._seconds += dt
        while self._frames < round(self._seconds * FPS):
            picture = self._encodable(pixels)
            picture.pts, picture.time_base = self._frames, Fraction(1, FPS)
            self._container.mux(self._video.encode(picture))
            self._container.mux(self._audio.encode(self._next_sound()))
            self._frames += 1

    def flush(self) -> None:
        for stream in (self._video, self._audio):
            self._container.mux(stream.encode(None))

    def _encodable(self, pixels: NDArray[np.uint8]) -> Any:
        picture = av.VideoFrame.from_ndarray(pixels, format="rgb24")
        size = self._video.width, self._video.height
        return picture.reformat(*size, "yuv420p", dst_colorspace="ITU709", dst_color_range="MPEG")

    def _lengthen(self, samples: int) -> None:
        self._ringing = np.pad(self._ringing, (0, max(samples - len(self._ringing), 0)))

    def _next_sound(self) -> Any:
        self._lengthen(_SAMPLES_A_FRAME)
        now, self._ringing = np.split(self._ringing, [_SAMPLES_A_FRAME])
        sound = av.AudioFrame.from_ndarray(np.clip(now, -1, 1)[None], format="fltp", layout="mono")
        sound.sample_rate, sound.pts, sound.time_base = (
            RATE,
            self._frames * _SAMPLES_A_FRAME,
            Fraction(1, RATE),
        )
        return sound


@contextmanager
def recording_video(path: Path, size: tuple[int, int]) -> Iterator[VideoRecorder]:
    with replacing(path) as temporary, av.open(str(temporary), "w", "mp4") as container:
        recorder = VideoRecorder(container, size)
        yield recorder
        recorder.flush()
