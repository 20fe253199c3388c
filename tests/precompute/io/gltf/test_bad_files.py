import contextlib
import copy
import json
import os
import socket
import tracemalloc

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from precompute.io.gltf.character.avatar_file import load_avatar
from solver.body.errors import InputError
from tests.gltf_support import join_glb, split_glb

ODD_VALUES = [
    None,
    -1,
    0,
    1,
    2,
    3,
    27,
    10**9,
    1e-30,
    0.5,
    "",
    "nan",
    "VEC3",
    "STEP",
    [],
    [0],
    [0, 0],
    {},
    True,
]


def beside(tmp_path, character, uri):
    """A .gltf in a folder of its own; the real data lies both in that folder and just outside it."""
    gltf, binary = split_glb(character)
    (tmp_path / "model").mkdir()
    for folder in (tmp_path, tmp_path / "model"):
        (folder / "data.bin").write_bytes(binary)
    gltf["buffers"][0]["uri"] = uri.format(outside=tmp_path / "data.bin")
    (tmp_path / "model" / "a.gltf").write_text(json.dumps(gltf))
    return tmp_path / "model" / "a.gltf"


@pytest.mark.parametrize(
    "uri",
    ["../data.bin", "%2e%2e%2fdata.bin", "..\\data.bin", "x/../../data.bin", "{outside}", "file://{outside}"],
)
def test_nothing_outside_the_folder_is_opened(tmp_path, character, uri):
    with pytest.raises(InputError, match="outside its own folder"):
        read_motion(beside(tmp_path, character, uri))


def test_no_url_is_opened(tmp_path, character):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        path = beside(tmp_path, character, f"http://127.0.0.1:{server.getsockname()[1]}/data.bin")
        with pytest.raises(InputError, match="outside its own folder"):
            read_motion(path)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.skipif(os.name == "nt", reason="needs links and pipes")
def test_links_out_and_pipes_are_refused(tmp_path, character):
    path = beside(tmp_path, character, "link.bin")
    (link := tmp_path / "model" / "link.bin").symlink_to(tmp_path / "data.bin")
    with pytest.raises(InputError, match="outside its own folder"):
        read_motion(path)
    link.unlink()
    os.mkfifo(link)
    with pytest.raises(InputError, match="missing"):
        read_motion(path)


def test_a_texture_outside_the_folder_is_refused_but_does_not_stop_the_clip(tmp_path, character):
    gltf, binary = split_glb(character)
    gltf["images"][0] = {"uri": "../skin.png"}
    assert len(read_motion(join_glb(tmp_path / "a.glb", gltf, binary))) == 20
    with pytest.raises(InputError, match="outside its own folder"):
        load_avatar(tmp_path / "a.glb")


def first_times(gltf):
    return gltf["accessors"][gltf["animations"][0]["samplers"][0]["input"]]


def add_chain(gltf):
    first = len(gltf["nodes"])
    gltf["nodes"] += [*({"children": [first + k + 1]} for k in range(300)), {}]


def add_joints(gltf):
    added = range(len(gltf["nodes"]), len(gltf["nodes"]) + 5000)
    gltf["nodes"] += [{} for _ in added]
    gltf["nodes"][1]["children"] += added
    gltf["skins"][0]["joints"] += added


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda gltf: first_times(gltf).update(count=10**9), "do not fit"),
        (lambda gltf: first_times(gltf).update(count=10**9, bufferView=None), "claim far more"),
        (lambda gltf: gltf["nodes"][1]["children"].append(gltf["skins"][0]["skeleton"]), "its own ancestor"),
        (lambda gltf: gltf["nodes"][1]["children"].append(1), "two parents"),
        (lambda gltf: gltf["asset"].update(version="1.0"), "version '1.0'"),
        (lambda gltf: gltf["nodes"][3].update(scale=[1, 1]), r"nodes\[3\].scale"),
        (
            lambda gltf: [v.update(extensions={"EXT_meshopt_compression": {}}) for v in gltf["bufferViews"]],
            "meshopt",
        ),
        (add_chain, "nested over 256 deep"),
        (add_joints, "over 4,096 joints"),
    ],
)
def test_refusals_give_the_reason_and_allocate_little(tmp_path, character, spoil, reason):
    gltf, binary = split_glb(character)
    spoil(gltf)
    path = join_glb(tmp_path / "bad.glb", gltf, binary)
    read_motion(character)
    tracemalloc.start()
    with pytest.raises(InputError, match=f"bad.glb.*{reason}"):
        read_motion(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


def test_a_key_in_the_far_future_is_refused(tmp_path, character):
    gltf, binary = split_glb(character)
    view = gltf["bufferViews"][first_times(gltf)["bufferView"]]
    end = view["byteOffset"] + view["byteLength"]
    with pytest.raises(InputError, match="more than 2,000,000 frames"):
        read_motion(
            join_glb(tmp_path / "a.glb", gltf, binary[: end - 4] + np.float32(1e9).tobytes() + binary[end:])
        )


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"glTF", "cut short"),
        (b"glTF\2\0\0\0" + b"\xff" * 40, "cut short"),
        (b"glTF\1\0\0\0" + bytes(40), "version 1"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b'{"extras":' + b"[" * 100_000, "nested too deeply"),
        (b"HIERARCHY", "not valid glTF"),
    ],
    ids=range(6),
)
def test_files_that_are_not_gltf(tmp_path, data, reason):
    (tmp_path / "a.glb").write_bytes(data)
    with pytest.raises(InputError, match=reason):
        read_motion(tmp_path / "a.glb")


def mutate_json(gltf, random):
    """Replaces or removes one value, reached by a random walk so that short lists get their share."""
    holder = gltf
    while True:
        keys = list(holder) if isinstance(holder, dict) else range(len(holder))
        key = keys[random.integers(len(keys))]
        if not (isinstance(holder[key], dict | list) and holder[key]) or random.random() < 0.1:
            break
        holder = holder[key]
    if random.random() < 0.25:
        del holder[key]
    else:
        holder[key] = copy.deepcopy(ODD_VALUES[random.integers(len(ODD_VALUES))])


def mutated(source, path, seed):
    random, (gltf, binary) = np.random.default_rng(seed), split_glb(source)
    if seed % 3:
        mutate_json(gltf, random)
        return join_glb(path, gltf, binary)
    view = gltf["bufferViews"][
        random.integers(len(gltf["bufferViews"]) if seed % 2 else 15) % len(gltf["bufferViews"])
    ]
    data = np.frombuffer(binary, np.uint8).copy()
    part = data[view["byteOffset"] :][: view["byteLength"]]
    part[random.integers(len(part), size=3) if seed % 5 else slice(None)] = random.choice(
        [0, 127, 255, random.integers(256)]
    )
    return join_glb(path, gltf, data.tobytes())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("batch", range(4))
def test_mutated_files_open_or_are_refused(tmp_path, hop, character, batch):
    opened, pose = 0, [part[20] for part in hop.motion.world()]
    for seed in range(40 * batch, 40 * batch + 40):
        path = mutated(character, tmp_path / "mutant.glb", seed)
        with contextlib.suppress(InputError):
            assert np.isfinite(read_motion(path).world()[0]).all(), seed
            opened += 1
        with contextlib.suppress(InputError):
            assert np.isfinite(load_avatar(path).standing_in(hop.body, *pose)[1]).all(), seed
    assert 0 < opened < 40
