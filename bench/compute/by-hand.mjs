// The programs of project/project.gcl, as one would write them in JavaScript: numbers, arrays and classes, unchecked.

function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

function gcd(a, b) {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

function digitSum(n) {
  let sum = 0;
  for (; n > 0; n = Math.trunc(n / 10)) sum += n % 10;
  return sum;
}

function integers(size) {
  let total = 0;
  for (let i = 1; i <= size; i++) total = (total + gcd(i, size - i + 1) * digitSum(i)) % 1_000_003;
  return total;
}

function collatz(size) {
  let longest = 0;
  for (let start = 1; start < size; start++) {
    let steps = 0;
    for (let n = start; n !== 1; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
    if (steps > longest) longest = steps;
  }
  return longest;
}

function sieve(size) {
  let found = 0;
  for (let round = 0; round < 20; round++) {
    const marks = new Array(size).fill(0);
    for (let i = 2; i < size; i++) {
      if (marks[i] !== 0) continue;
      found++;
      for (let j = i * 2; j < size; j += i) marks[j] = 1;
    }
  }
  return found;
}

function matrix(size) {
  const rows = [];
  for (let i = 0; i < size; i++) {
    const row = [];
    for (let j = 0; j < size; j++) row.push((i - j) * 0.25 + 0.125);
    rows.push(row);
  }
  return rows;
}

function matrices(size) {
  const a = matrix(size);
  const b = matrix(size);
  let total = 0;
  for (const row of a) {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += row[k] * b[k][j];
      total += sum;
    }
  }
  return Math.floor(total);
}

class Body {
  constructor(x, y, vx, vy, mass) {
    this.x = x;
    this.y = y;
    this.vx = vx;
    this.vy = vy;
    this.mass = mass;
  }

  pull(other, step) {
    const dx = other.x - this.x;
    const dy = other.y - this.y;
    const squared = dx * dx + dy * dy + 0.01;
    const force = (other.mass * step) / (squared * Math.sqrt(squared));
    this.vx += dx * force;
    this.vy += dy * force;
  }
}

function orbits(size) {
  const bodies = [];
  for (let i = 0; i < 16; i++) bodies.push(new Body(i * 1.5 + 0.5, (i % 4) * 2.5 + 0.5, 0.5, -0.5, 1.5 + i));
  for (let round = 0; round < size; round++) {
    for (const body of bodies) {
      for (const other of bodies) body.pull(other, 0.001);
    }
    for (const body of bodies) {
      body.x += body.vx * 0.001;
      body.y += body.vy * 0.001;
    }
  }
  return Math.floor(bodies[0].x * 1000);
}

class Tree {
  constructor(left, right) {
    this.left = left;
    this.right = right;
  }

  count() {
    return this.left === null || this.right === null ? 1 : 1 + this.left.count() + this.right.count();
  }
}

function grow(depth) {
  return depth === 0 ? new Tree(null, null) : new Tree(grow(depth - 1), grow(depth - 1));
}

function trees(size) {
  let total = 0;
  for (let round = 0; round < size; round++) total += grow(14).count();
  return total;
}

function words(size) {
  const counts = new Map();
  let seed = 1;
  for (let i = 0; i < size; i++) {
    seed = (seed * 75 + 74) % 65_537;
    const word = `w${seed % 5000}`;
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return Math.max(...counts.values()) + counts.size;
}

class Disc {
  constructor(radius) {
    this.radius = radius;
  }

  area() {
    return 3 * this.radius * this.radius;
  }
}

class Square {
  constructor(side) {
    this.side = side;
  }

  area() {
    return this.side * this.side;
  }
}

class Strip {
  constructor(length) {
    this.length = length;
  }

  area() {
    return this.length * 0.5;
  }
}

function dispatch(size) {
  const shapes = [];
  for (let i = 0; i < 300; i++) shapes.push(new Disc(i + 0.5), new Square(i + 0.25), new Strip(i + 0.75));
  let total = 0;
  for (let round = 0; round < size; round++) {
    for (const shape of shapes) total += shape.area();
  }
  return Math.floor(total / size);
}

const programs = { calls: fibonacci, integers, collatz, sieve, matrices, orbits, trees, words, dispatch };
const run = programs[process.argv[2]];
const size = Number(process.argv[3]);
let result;
let best = Infinity;
for (let round = 0; round < 12; round++) {
  const start = performance.now();
  result = run(size);
  best = Math.min(best, performance.now() - start);
}
console.log(result, best);
