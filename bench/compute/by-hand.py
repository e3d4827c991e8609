"""The programs of project/project.gcl for CPython, which is a bytecode interpreter, as GreyCat's runtime is."""

import sys
import time
from math import floor, sqrt


def calls(n):
    return n if n < 2 else calls(n - 1) + calls(n - 2)


def gcd(a, b):
    while b != 0:
        a, b = b, a % b
    return a


def digit_sum(n):
    total = 0
    while n > 0:
        total += n % 10
        n //= 10
    return total


def integers(size):
    total = 0
    for i in range(1, size + 1):
        total = (total + gcd(i, size - i + 1) * digit_sum(i)) % 1_000_003
    return total


def collatz(size):
    longest = 0
    for n in range(1, size):
        steps = 0
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            steps += 1
        longest = max(longest, steps)
    return longest


def sieve(size):
    found = 0
    for _ in range(20):
        marks = [0] * size
        for i in range(2, size):
            if marks[i] == 0:
                found += 1
                for j in range(i * 2, size, i):
                    marks[j] = 1
    return found


def matrices(size):
    a, b = ([[(i - j) * 0.25 + 0.125 for j in range(size)] for i in range(size)] for _ in range(2))
    total = 0.0
    for row in a:
        for j in range(size):
            cell = 0.0
            for k in range(size):
                cell += row[k] * b[k][j]
            total += cell
    return floor(total)


class Body:
    def __init__(self, x, y, vx, vy, mass):
        self.x, self.y, self.vx, self.vy, self.mass = x, y, vx, vy, mass

    def pull(self, other, step):
        dx = other.x - self.x
        dy = other.y - self.y
        squared = dx * dx + dy * dy + 0.01
        force = other.mass * step / (squared * sqrt(squared))
        self.vx += dx * force
        self.vy += dy * force


def orbits(size):
    bodies = [Body(i * 1.5 + 0.5, (i % 4) * 2.5 + 0.5, 0.5, -0.5, 1.5 + i) for i in range(16)]
    for _ in range(size):
        for body in bodies:
            for other in bodies:
                body.pull(other, 0.001)
        for body in bodies:
            body.x += body.vx * 0.001
            body.y += body.vy * 0.001
    return floor(bodies[0].x * 1000)


class Tree:
    def __init__(self, left, right):
        self.left, self.right = left, right

    def count(self):
        return 1 if self.left is None or self.right is None else 1 + self.left.count() + self.right.count()


def grow(depth):
    return Tree(None, None) if depth == 0 else Tree(grow(depth - 1), grow(depth - 1))


def trees(size):
    return sum(grow(14).count() for _ in range(size))


def words(size):
    counts = {}
    seed = 1
    for _ in range(size):
        seed = (seed * 75 + 74) % 65_537
        word = f"w{seed % 5000}"
        counts[word] = counts.get(word, 0) + 1
    return max(counts.values()) + len(counts)


class Disc:
    def __init__(self, radius):
        self.radius = radius

    def area(self):
        return 3.0 * self.radius * self.radius


class Square:
    def __init__(self, side):
        self.side = side

    def area(self):
        return self.side * self.side


class Strip:
    def __init__(self, length):
        self.length = length

    def area(self):
        return self.length * 0.5


def dispatch(size):
    shapes = [shape for i in range(300) for shape in (Disc(i + 0.5), Square(i + 0.25), Strip(i + 0.75))]
    total = 0.0
    for _ in range(size):
        for shape in shapes:
            total += shape.area()
    return floor(total / size)


start = time.perf_counter()
result = globals()[sys.argv[1]](int(sys.argv[2]))
print(result, (time.perf_counter() - start) * 1000)
