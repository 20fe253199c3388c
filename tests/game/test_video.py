import av
import numpy as np

from game.recording.video import recording_video


def test_a_player_that_follows_the_tags_shows_the_colours_that_were_drawn(tmp_path):
    drawn = np.array([230, 90, 20], np.uint8)
    with recording_video(tmp_path / "film.mp4", (63, 48)) as video:
        video.add(np.tile(drawn, (48, 63, 1)), 0.1)
    with av.open(tmp_path / "film.mp4") as film:
        frame = next(film.decode(video=0))
        codec = film.streams.video[0].codec_context
        assert (codec.colorspace, codec.color_primaries, codec.color_trc, codec.color_range) == (1, 1, 1, 1)
    luma, blue, red = (bytes(plane)[0] for plane in frame.planes)
    ranged = np.array([(luma - 16) / 219, (blue - 128) / 224, (red - 128) / 224])
    shown = 255 * np.array([[1, 0, 1.5748], [1, -0.1873, -0.4681], [1, 1.8556, 0]]) @ ranged  # BT.709
    assert np.abs(shown - drawn).max() < 4
