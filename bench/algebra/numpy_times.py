"""Prints NumPy's best time in milliseconds for one of the suite's jobs: numpy_times.py JOB SIZE."""

import sys
import timeit

import numpy

job, size = sys.argv[1], int(sys.argv[2])
random = numpy.random.default_rng(1)

if job in ("f32", "f64"):
    a, b = random.random((2, size, size), dtype={"f32": numpy.float32, "f64": numpy.float64}[job])
    work = lambda: a @ b
elif job == "fft":
    signal = random.random(size) + 1j * random.random(size)
    work = lambda: numpy.fft.fft(signal)
else:
    rows = random.random((size, 64))
    work = lambda: numpy.cov(rows, rowvar=False)

print(1000 * min(timeit.repeat(work, number=1, repeat=3 if size == 2048 else 15)))
