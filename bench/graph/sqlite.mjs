// The work of project/project.gcl on SQLite: `node sqlite.mjs <file> <function> [numbers…]`.
// One transaction, WAL, prepared statements, clustered keys, and the same 256 MB of cache.

import Database from "better-sqlite3";

const [file, name, ...args] = process.argv.slice(2);
const db = new Database(file);
db.pragma("journal_mode = WAL");
db.pragma("synchronous = FULL");
db.pragma("cache_size = -262144");

const second = (i) => (1_700_000_000 + i) * 1e6;
const scatter = (state) => (state * 48271) % 2147483647;

/** Calls `work` with each number below `count`, and the generator's state. */
function repeat(count, work) {
  for (let i = 0, state = scatter(1); i < count; i++, state = scatter(state)) work(i, state);
  return count;
}

function table(definition, insertion) {
  db.exec(`create table ${definition}`);
  return db.prepare(`insert or replace into ${insertion}`);
}

const seriesTable = () => table("series (t integer primary key, v real)", "series values (?, ?)");

const inOneTransaction = {
  append(count) {
    const put = seriesTable();
    return repeat(count, (i, state) => put.run(second(i), state / 2147483647));
  },
  sum() {
    let total = 0;
    for (const value of db.prepare("select v from series order by t").pluck().iterate()) total += value;
    return Math.round(total);
  },
  resolve(count, span) {
    const get = db.prepare("select v from series where t <= ? order by t desc limit 1").pluck();
    let total = 0;
    repeat(count, (_, state) => {
      total += get.get(second(state % span) + 500_000);
    });
    return Math.round(total);
  },
  scattered(count) {
    const put = table("entries (k integer primary key, v integer)", "entries values (?, ?)");
    return repeat(count, (i, state) => put.run(state, i));
  },
  insert(count) {
    const put = table(
      "readings (id integer primary key, level integer, label text, x real, y real)",
      "readings values (?, ?, ?, ?, ?)",
    );
    return repeat(count, (i, state) =>
      put.run(i, state % 1000, "sensor", (state % 100_000) / 100, (state % 7919) / 10),
    );
  },
  filter() {
    let total = 0;
    for (const [, level, , x] of db.prepare("select * from readings order by id").raw().iterate()) {
      if (x < 500) total += level;
    }
    return total;
  },
  strings(count) {
    const put = table("names (k text primary key, v integer) without rowid", "names values (?, ?)");
    repeat(count, (i, state) => put.run(`meter/${state}`, i));
    const get = db.prepare("select v from names where k = ?").pluck();
    let total = 0;
    repeat(count, (_, state) => {
      total += get.get(`meter/${state}`);
    });
    return total;
  },
  in_turn(count, points) {
    const put = table(
      "points (s integer, t integer, v real, primary key (s, t)) without rowid",
      "points values (?, ?, ?)",
    );
    return repeat(count * points, (i, state) =>
      put.run(i % count, second(Math.floor(i / count)), (state % 10_000) / 100),
    );
  },
  tiny(count) {
    const put = table(
      "edges (a integer, b integer, v integer, primary key (a, b)) without rowid",
      "edges values (?, ?, ?)",
    );
    repeat(count, (i) => {
      put.run(i, i + 1, 1);
      put.run(i, i + 7, 2);
    });
    const get = db.prepare("select v from edges where a = ? and b = ?").pluck();
    let total = 0;
    repeat(count, (i) => {
      total += get.get(i, i + 7);
    });
    return total;
  },
};

/** Each insertion is a durable transaction of its own. */
function commits(count) {
  const put = seriesTable();
  return repeat(count, (i) => put.run(second(i), i / 4));
}

const work = name === "commits" ? commits : db.transaction(inOneTransaction[name]);
console.log(String(work(...args.map(Number))));
db.close();
