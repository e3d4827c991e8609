// Load on bare sockets. A full HTTP client would cost more than the servers do, and hide the difference between them.

import { connect } from "node:net";

const CONNECTIONS = 32;
const SENSORS = 10_000;

/** Makes `count` calls, each connection waiting for one answer before its next. Gives the microseconds per call. */
export async function load({ url, token }, name, count) {
  const { hostname, host, port } = new URL(url);
  const head = `POST /project::${name} HTTP/1.1\r\nhost: ${host}\r\nauthorization: ${token}\r\ncontent-length: `;
  let sent = 0;
  function converse(resolve, reject) {
    const socket = connect({ host: hostname, port, noDelay: true, onread: { buffer: Buffer.alloc(4096), callback } });
    let answer = "";
    function send() {
      if (sent === count) return void socket.end(resolve);
      const body = `[${(sent++ * 7919) % SENSORS}]`;
      socket.write(`${head}${body.length}\r\n\r\n${body}`, "latin1");
    }
    function callback(size, buffer) {
      answer += buffer.latin1Slice(0, size);
      if (!answer.startsWith("HTTP/1.1 200")) return reject(new Error(`${name} was answered with ${answer}`));
      // Every level is a whole number and a half.
      if (!answer.endsWith(".5")) return;
      answer = "";
      send();
    }
    socket.on("connect", send).on("error", reject);
  }
  const start = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise(converse)));
  return ((performance.now() - start) * 1000) / count;
}
