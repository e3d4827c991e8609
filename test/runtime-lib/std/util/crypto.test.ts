import { generateKeyPairSync, verify } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fc from "fast-check";
import { Crypto } from "../../../../runtime-lib/libraries/util.gen.ts";
import { seeded } from "./definitions.ts";

const text = fc.string({ unit: "binary" });
const bytes = fc
  .array(fc.oneof(fc.uint8Array(), text))
  .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part))));

test("digests match the published test vectors", () => {
  expect(Crypto.sha1hex("abc")).toBe("a9993e364706816aba3e25717850c26c9cd0d89d");
  expect(Crypto.sha256hex("abc")).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  expect(Crypto.sha256_hmac_hex("Hi There", "\x0b".repeat(20))).toBe(
    "b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7",
  );
});

test("any bytes survive in a String, and in each encoding", () => {
  fc.assert(
    fc.property(bytes, (bytes) => {
      const raw = Crypto.hex_decode(bytes.toString("hex").toUpperCase());
      expect(Crypto.base64_encode(raw)).toBe(bytes.toString("base64"));
      expect(Crypto.hex_encode(Crypto.sha256(raw))).toBe(Crypto.sha256hex(raw));
      for (const name of ["base64", "base64url", "hex", "url"]) {
        expect(Crypto[`${name}_decode`](Crypto[`${name}_encode`](raw))).toBe(raw);
      }
    }),
    seeded,
  );
});

test("text is escaped as in a URL, and comes back as text", () => {
  fc.assert(
    fc.property(text, (text) => {
      expect(Crypto.url_encode(text)).toMatch(/^([\w.~-]|%[0-9A-F]{2})*$/);
      expect(decodeURIComponent(Crypto.url_encode(text))).toBe(text);
      expect(Crypto.url_decode(encodeURIComponent(text))).toBe(text);
    }),
    seeded,
  );
});

test("Base64 may be padded or not, and wrapped", () => {
  expect([Crypto.base64url_decode("YQ=="), Crypto.base64_decode("YQ"), Crypto.base64_decode("YWJj\r\nZA==\n")]).toEqual(
    ["a", "a", "abcd"],
  );
});

test.each([
  ["base64_decode", "YQ=", 'malformed base64: unexpected "=" at offset 2'],
  ["base64_decode", "Y-Q=", 'unexpected "-" at offset 1'],
  ["base64url_decode", "YWJjZ", "malformed base64url: it is cut short"],
  ["hex_decode", "abc", "an odd number of digits"],
  ["hex_decode", "0x", 'unexpected "x" at offset 1'],
  ["url_decode", "100%", "a `%` needs two hexadecimal digits"],
])("%s refuses %s", (name, input, message) => {
  expect(() => Crypto[name](input)).toThrow(message);
});

test("signs with an RSA key, and says what is wrong with any other file", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "gclc-"));
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 1024 });
  const file = path.join(folder, "key.pem");
  const locked = privateKey.export({ type: "pkcs8", format: "pem", cipher: "aes-128-cbc", passphrase: "secret" });
  try {
    expect(() => Crypto.sha256_sign_pkcs1("é", file)).toThrow(/key\.pem.*no such file/);
    for (const content of ["notes", locked, publicKey.export({ type: "spki", format: "pem" })]) {
      fs.writeFileSync(file, content);
      expect(() => Crypto.sha256_sign_pkcs1("é", file)).toThrow("is not an unencrypted RSA private key");
    }
    fs.writeFileSync(file, privateKey.export({ type: "pkcs1", format: "pem" }));
    const signature = Crypto.sha256_sign_pkcs1_hex("é", file);
    expect(verify("sha256", Buffer.from("é"), publicKey, Buffer.from(signature, "hex"))).toBe(true);
    expect(Crypto.hex_encode(Crypto.sha256_sign_pkcs1("é", file))).toBe(signature);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
});
