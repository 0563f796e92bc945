#!/usr/bin/env python3
"""Lights two vertices through ctypes.

usage: light.py [LIBRARY [DEVICE]]      default: the installed libvlit.so.1, and "auto"

No vlit struct ever changes size, so a binding can leave the fields it does not use as padding.
"""
import ctypes
import sys
from ctypes import byref, c_bool, c_char, c_char_p, c_float, c_size_t, c_uint32, c_uint64, c_void_p

LIGHT_DIRECTIONAL = 3
FORMAT_FLOAT3 = 1
FORMAT_BGRA8 = 8
Color = c_float * 4


class Light(ctypes.Structure):
    _fields_ = [("type", c_uint32), ("enabled", c_bool), ("no_specular", c_bool),
                ("diffuse", Color), ("specular", Color), ("ambient", Color),
                ("position", c_float * 3), ("direction", c_float * 3), ("range", c_float),
                ("falloff", c_float), ("attenuation", c_float * 3), ("theta", c_float),
                ("phi", c_float), ("reserved", c_uint32 * 5)]


class Material(ctypes.Structure):
    _fields_ = [("diffuse", Color), ("ambient", Color), ("specular", Color), ("emissive", Color),
                ("power", c_float), ("reserved", c_uint32 * 3)]


class Elements(ctypes.Structure):
    """A vlit_attribute or a vlit_output."""
    _fields_ = [("data", c_void_p), ("stride", c_uint32), ("format", c_uint32),
                ("buffer", c_void_p), ("offset", c_uint64)]


class Vertices(ctypes.Structure):
    _fields_ = [("position", Elements), ("normal", Elements), ("colors", Elements * 4),
                ("reserved", c_uint64 * 12)]


class Draw(ctypes.Structure):
    _fields_ = [("vertices", Vertices), ("mesh", c_void_p), ("first_vertex", c_uint64),
                ("vertex_count", c_uint64), ("world", c_float * 16), ("material", Material),
                ("state", c_uint32 * 20), ("light_indices", c_void_p),
                ("light_index_count", c_uint32), ("own_lights", c_bool), ("unclamped", c_bool),
                ("diffuse", Elements), ("specular", Elements), ("bounds", c_void_p),
                ("reserved", c_uint64 * 4)]


class Job(ctypes.Structure):
    _fields_ = [("dialect", c_uint32), ("view", c_float * 16),
                ("lights", ctypes.POINTER(Light)), ("light_count", c_size_t),
                ("draws", ctypes.POINTER(Draw)), ("draw_count", c_size_t),
                ("reserved", c_uint64 * 4)]


class Options(ctypes.Structure):
    _fields_ = [("device", c_char_p), ("callbacks", c_void_p * 8), ("rest", c_uint64 * 19)]


def load(path: str) -> ctypes.CDLL:
    vlit = ctypes.CDLL(path)
    vlit.vlit_light_default.restype = Light
    vlit.vlit_draw_default.restype = Draw
    vlit.vlit_job_default.restype = Job
    vlit.vlit_options_default.restype = Options
    return vlit


def main(library: str = "libvlit.so.1", device: str = "auto") -> None:
    vlit = load(library)
    positions = (c_float * 6)(0, 0, 5, 1, 0, 5)
    normals = (c_float * 6)(0, 0, -1, 0.8, 0, -0.6)
    colors = (c_uint32 * 2)()

    sun = vlit.vlit_light_default(LIGHT_DIRECTIONAL)
    sun.diffuse = Color(1, 1, 1, 0)

    draw = vlit.vlit_draw_default()
    draw.vertices.position = Elements(ctypes.addressof(positions), 0, FORMAT_FLOAT3)
    draw.vertices.normal = Elements(ctypes.addressof(normals), 0, FORMAT_FLOAT3)
    draw.vertex_count = len(colors)
    draw.material.diffuse = Color(1, 0.4, 0, 1)
    draw.diffuse = Elements(ctypes.addressof(colors), 0, FORMAT_BGRA8)

    job = vlit.vlit_job_default()
    job.lights, job.light_count = ctypes.pointer(sun), 1
    job.draws, job.draw_count = ctypes.pointer(draw), 1

    options = vlit.vlit_options_default()
    options.device = device.encode()
    context, error = c_void_p(), (c_char * 512)()
    failed = (vlit.vlit_context_create(byref(options), byref(context), error)
              or vlit.vlit_job_run(context, byref(job), error))
    vlit.vlit_context_destroy(context)
    if failed:
        sys.exit(error.value.decode(errors="replace"))
    print(*(f"0x{color:08x}" for color in colors))


if __name__ == "__main__":
    main(*sys.argv[1:])
