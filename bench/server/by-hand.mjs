// The calls of project/project.gcl on bare `node:http`. Reads come from a Map; writes are SQLite transactions.

import { createServer } from "node:http";
import Database from "better-sqlite3";

const levels = new Map(Array.from({ length: 10_000 }, (_, sensor) => [sensor, sensor + 0.5]));

const db = new Database("data.sqlite");
db.pragma("journal_mode = WAL");
db.pragma("synchronous = FULL");
db.exec("create table levels (sensor integer primary key, level real)");
const put = db.prepare("insert into levels values (?, ?)");
db.transaction(() => levels.forEach((level, sensor) => void put.run(sensor, level)))();
const raise = db.prepare("update levels set level = level + 1 where sensor = ? returning level").pluck();

const CALLS = { "/project::read": (sensor) => levels.get(sensor), "/project::write": (sensor) => raise.get(sensor) };

const server = createServer((request, response) => {
  let body = "";
  request.on("data", (chunk) => {
    body += chunk;
  });
  request.on("end", () => {
    const json = JSON.stringify(CALLS[request.url](...JSON.parse(body)));
    response.writeHead(200, { "content-type": "application/json; charset=utf-8", "content-length": json.length });
    response.end(json);
  });
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}/`));
