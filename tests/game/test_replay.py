import numpy as np
import pytest

from game.input.controls import Action
from game.input.replay_file import read_replay
from game.recording.motion import MotionRecorder
from solver.body.errors import InputError
from tests.game.harness import open_game, wait

CLEAN = "time,x,z,hop\n0,0.5,-0.25,0\n1.5,0,0,1\n"


def replay_of(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "input.csv").write_bytes(text.encode(encoding))
    return read_replay(path)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        ("sep=;\n" + CLEAN.replace(",", ";").replace(".", ","), "cp1252"),
        ('Démo\n\n"Time", "X", "Z", "Hop",\n0, "0,5", −0.25\n,,,\n# rest\n1.5,0,0,TRUE,', "utf-8"),
        ("# time,x,z,hop\n0.0e+00 5e-1 -0.25 0\n1.5 0 0 1 \n", "utf-8"),
        ("# time,x,z: the columns\n# time, x, z\nt;x;z;jump\n0;0,5;-0,25;FALSCH\n1,5;0;0;WAHR", "cp1252"),
        ("Time (s),X [-1..1],Z [-1..1],Hop\n0,0.5,-0.25,faux\n1.5,0,0,VRAI", "utf-8"),
        (",time_ms,stick x,stick z,hop\n0,0,0.5,-0.25,False\n1,1500,0,0,True", "utf-8"),
        ("hop z time x\n0 -0.25 0 0.5\n1  0   1.5  0\n", "utf-8"),
    ],
)
def test_a_replay_reads_the_same_however_it_was_saved(tmp_path, text, encoding):
    replay = replay_of(tmp_path, text, encoding)
    assert replay.times == [0, 1.5]
    assert [(row.move, row.held) for row in replay.rows] == [((0.5, -0.25), set()), ((0, 0), {Action.HOP})]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("0,0,1\n", "no header"),
        ("time,x,z\n", "no rows"),
        ("time (frames),x,z\n0,0,1", "line 1: the time is in 'frames'"),
        ("time,x,z\n#REF!,0,1", "line 2: time is '#REF!'"),
        ("time,x,z,x\n0,0,0,1", "line 1: the column 'x' appears twice"),
        ("time,x,z\n0,0,1\n\n1,nan,0", "line 4: x is 'nan'"),
        ("time,x,z\n0,0", "line 2: z is ''"),
        ("time,x,z\n0,0,5,1", "line 2: more values than columns"),
        ("time,x,z\n2,0,1\n1,0,1", "line 3: the time 1 is out of order"),
    ],
)
def test_a_bad_replay_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"input.csv.*{cause}"):
        replay_of(tmp_path, text)


def test_an_unknown_column_is_pointed_out(tmp_path, capsys):
    assert replay_of(tmp_path, "time,x,z,remarks\n0,0,1,go\n").rows[0].move == (0, 1)
    assert "'remarks' is ignored" in capsys.readouterr().err


def test_a_press_shorter_than_a_frame_happens_once(tmp_path):
    replay = replay_of(tmp_path, "time,x,z,hop\n0.02,0,0,1\n0.021,0,0,0\n0.1,0,0,1\n0.15,3,4,1\n")
    pieces = [piece for frame in range(3) for piece in replay.pieces(0.1 * frame, 0.1)]
    assert [length for length, _ in pieces] == pytest.approx([0.02, 0.001, 0.079, 0.05, 0.05, 0.1])
    assert [bool(controls.pressed) for _, controls in pieces] == [0, 1, 0, 1, 0, 0]
    assert pieces[-1][1].move == (0.6, 0.8)


def test_the_recording_does_not_depend_on_the_frame_rate(tmp_path):
    rows = np.random.default_rng(3).uniform(-1, 1, (14, 5))
    rows[:, 0] = 0.4137 * np.arange(len(rows))
    text = "time,x,z,face_x,face_z\n" + "\n".join(",".join(map(str, row)) for row in rows)
    takes = []
    for fps in (30, 60, 144):
        with open_game(tmp_path, mode="hop", replay=replay_of(tmp_path, text)) as game:
            game.recorder = MotionRecorder()
            wait(game, 6, fps)
            takes.append(game.recorder.motion().world()[0])
    assert len(takes[0]) == 360
    assert np.ptp(takes[0][:, 0, ::2], axis=0).max() > 0.5
    assert np.ptp(takes, axis=0).max() < 1e-6
